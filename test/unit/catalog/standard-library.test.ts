import { expect, test } from 'vitest';
import { said, yaml } from '../../support/catalogs.ts';

const facts = () => ({ os: { family: 'Debian', distro: { codename: 'bookworm' } } });
const using = (type, title, parameters) =>
  yaml(`include: { library: ${type} }\nresources:\n  - ${JSON.stringify({ type, title, parameters })}`, { facts });
const KEY = '-----BEGIN PGP PUBLIC KEY BLOCK-----';

test.for([
  ['include: { library: sudo }', /site.yaml:1 \| the standard library has no 'sudo' .*it has: apt_repository, /],
  ['include: { libary: person }', /has no key 'libary'/],
  ['resources: [{ type: person, title: ada }]', /add \{ library: person \} to 'include'/],
  ['defines: { a: { parameters: { b: { type: lst } } } }', /the types are: text, /],
  ['defines: { a: { parameters: { b: { matches: "(" } } } }', /'matches' needs a regular expression/],
  ['resources: [{ type: notify, title: a, behind: sudo }]', /'behind' takes collectors, and references/],
])('%s is refused', async ([text, message]) => {
  expect(said(await yaml(text))).toEqual([expect.stringMatching(message)]);
});

test.for([
  ['person', 'ada', { ensure: 'gone' }, "'ensure' must be one of present, locked, absent"],
  ['person', 'ada', { keys: ['AAAA'] }, "'keys' must be the line of a .pub file"],
  ['person', 'ada', { remove_home: 'maybe' }, "'remove_home' must be true or false"],
  ['kernel_module', 'a; reboot', {}, "the title must be a module's name"],
  ['kernel_module', 'a', { options: 'b=1\ninstall c' }, "'options' must be NAME=value"],
  ['sudo_rule', 'ada', {}, "the parameter 'commands' is required"],
  ['sudo_rule', 'ada', { commands: '/bin/ls\nALL' }, "'commands' must be ALL or a command"],
  ['sudo_rule', 'ada', { commands: 'ALL', content: 'x' }, "give either 'content' or 'commands'"],
  ['systemd_unit', 'app', { content: 'x' }, "the title must be a unit's whole name"],
  ['systemd_timer', 'a', { command: ['a'], on_calendar: 'daily' }, "'command' must be a command line"],
  ['apt_repository', 'a', { url: 'https://example.test' }, "the parameter 'key' is required"],
  ['apt_repository', 'a', { url: 'https://a:b%20c@example.test', key: KEY }, "'url' must be a URL, whose login"],
  ['nftables_ruleset', 'a', { content: '' }, "'content' must be rules for nft"],
])("%s[%s] with %j is refused at the caller's line", async ([type, title, parameters, message]) => {
  expect(said(await using(type, title, parameters))).toEqual([expect.stringContaining(`site.yaml:3 | ${message}`)]);
});

test.for(['https://example.test', 'https://me:pw@example.test:8443/deb/'])(
  'a pin names the host of %s',
  async (url) => {
    const { params } = await using('apt_repository', 'a', { url, key: KEY, pin: 100, suites: 'stable' });
    expect(String(params['File[/etc/apt/preferences.d/a.pref]'].content)).toBe(
      'Package: *\nPin: origin "example.test"\nPin-Priority: 100\n',
    );
  },
);

test('a sudo rule follows the package, and realizes none', async () => {
  const { order } = await yaml(`
    include: { library: sudo_rule }
    resources:
      - { type: sudo_rule, title: a.b, parameters: { commands: ALL } }
      - { type: package, title: sudo }
      - { type: package, title: sudo-ldap, virtual: true }`);
  expect(order).toEqual(['Package[sudo]', 'File[/etc/sudoers.d/a_b]']);
});

test('a late repository moves up, so that a package stays before its files', async () => {
  const { order } = await yaml(`
    include: { library: apt_repository }
    resources:
      - { type: notify, title: first }
      - { type: package, title: nginx }
      - { type: file, title: /etc/nginx/a, parameters: { content: a } }
      - { type: apt_repository, title: a, parameters: { url: "http://example.test", suites: a, key: "${KEY}" } }`);
  expect([order[0], ...order.slice(-3)]).toEqual([
    'Notify[first]',
    'Exec[refresh apt for a]',
    'Package[nginx]',
    'File[/etc/nginx/a]',
  ]);
});
