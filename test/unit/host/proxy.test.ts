import { expect, test } from 'vitest';
import { proxyFor } from '../../../src/host/web/proxy.ts';

const proxyOf = (url, environment) => proxyFor(new URL(url), environment)?.href;

test('the variable for the scheme names the proxy, and http_proxy serves both', () => {
  const both = { http_proxy: 'a:3128', HTTPS_PROXY: 'https://b' };
  expect(proxyOf('http://host', both)).toBe('http://a:3128/');
  expect(proxyOf('https://host', both)).toBe('https://b/');
  expect(proxyOf('https://host', { http_proxy: 'a:3128' })).toBe('http://a:3128/');
  expect(proxyOf('http://host', { https_proxy: 'b' })).toBeUndefined();
  expect(() => proxyOf('http://host', { http_proxy: 'socks5://u:secret@a' })).toThrow(/^http_proxy is not an http/);
});

test.for([
  ['http://files.example.test', 'other, example.test', true],
  ['http://files.example.test', '.example.test', true],
  ['http://files.example.test', '*.example.test', true],
  ['http://badexample.test', 'example.test', false],
  ['https://host', 'host:443', true],
  ['http://host', 'host:443', false],
  ['http://192.0.2.7', '192.0.2.0/24', true],
  ['http://192.0.3.7', '192.0.2.0/24', false],
  ['http://[::1]', '::1', true],
  ['http://host', '*', true],
  ['http://host', '', false],
])('%s with no_proxy=%s goes direct: %s', ([url, rules, isDirect]) => {
  expect(proxyOf(url, { http_proxy: 'a', no_proxy: rules }) === undefined).toBe(isDirect);
});
