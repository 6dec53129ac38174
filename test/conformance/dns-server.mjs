// Usage: dns-server.mjs SITE
// A name server on the scratch host's loopback. Each line of SITE/srv is an SRV record: NAME PRIORITY PORT TARGET.
import { createSocket } from 'node:dgram';
import { readFileSync, writeFileSync } from 'node:fs';

const [site] = process.argv.slice(2);
const words = (...numbers) => Buffer.from(numbers.flatMap((number) => [number >> 8, number & 0xff]));
const encoded = (name) =>
  Buffer.from([...name.split('.'), ''].flatMap((label) => [label.length, ...Buffer.from(label)]));

const socket = createSocket('udp4', (query, { port, address }) => {
  const name = query.subarray(12, query.indexOf(0, 12) + 1);
  const answers = readFileSync(`${site}/srv`, 'utf8')
    .split('\n')
    .map((line) => line.split(' '))
    .filter(([owner]) => encoded(owner).toString() === name.toString().toLowerCase())
    .map(([, priority, servicePort, target]) => {
      const data = Buffer.concat([words(priority, 0, servicePort), encoded(target)]);
      return Buffer.concat([name, words(33, 1, 0, 0, data.length), data]);
    });
  const header = words(query.readUInt16BE(0), answers.length > 0 ? 0x8180 : 0x8183, 1, answers.length, 0, 0);
  socket.send(Buffer.concat([header, name, words(33, 1), ...answers]), port, address);
});
socket.bind(53, '127.0.0.1', () => writeFileSync(`${site}/srv`, ''));
