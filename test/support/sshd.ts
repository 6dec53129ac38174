import fc from 'fast-check';
import { onScratchHost } from './scratch.ts';

export const one = fc.constantFrom;
export const joined = (...parts) => fc.tuple(...parts).map((chosen) => chosen.flat().join(''));

/** The first value `weight` times as often as all the others together. */
export const mostly = (weight, usual, ...others) =>
  fc.oneof({ weight, arbitrary: fc.constant(usual) }, { weight: 1, arbitrary: one(...others) });

/** A scratch host that is ready to run sshd: its own, or another build if SSHD names one. */
export function withSshd(script, files) {
  const other = process.env.SSHD ? `mount --bind '${process.env.SSHD}' /usr/sbin/sshd\nmkdir -p /var/empty\n` : '';
  return onScratchHost(`${other}mkdir -p /run/sshd\n${script}`, files);
}
