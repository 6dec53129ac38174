// Turns the operations that a definition returns into the engine's changes.

import * as v from 'valibot';
import { textToBytes } from '../../common/bytes.ts';
import { isMapping } from '../../common/collections.ts';
import { parentOf } from '../../common/paths.ts';
import { Failure } from '../../common/problem.ts';
import type { Action, Attributes } from '../../host/actions.ts';
import { changesOwner } from '../../host/files/ownership.ts';
import type { Host } from '../../host/host.ts';
import { requireDirectory, run } from '../actions.ts';
import type { Change } from '../contract.ts';
import type { Operation, Ownership } from './definition.ts';
import { absolutePathSchema, argvSchema, commandOf } from './host-view.ts';
import { requireShape } from './shape.ts';

function operationSchema(value: unknown): v.GenericSchema<unknown, Operation> {
  const text = v.optional(v.string());
  const path = absolutePathSchema();
  const mode = v.optional(v.pipe(v.string(), v.regex(/^[0-7]{3,4}$/, "must be octal, such as '0644'")));
  const ownership = { mode, owner: text, group: text };
  const has = (key: string): boolean => isMapping(value) && key in value;
  if (has('write')) return v.strictObject({ write: path, content: v.string(), ...ownership });
  if (has('mkdir')) return v.strictObject({ mkdir: path, ...ownership });
  if (has('link')) return v.strictObject({ link: path, target: v.pipe(v.string(), v.nonEmpty('must not be empty')) });
  if (has('remove')) return v.strictObject({ remove: path });
  const timeout = v.optional(v.pipe(v.number(), v.gtValue(0, 'must be more than 0')));
  if (has('run')) return v.strictObject({ run: argvSchema(), input: text, timeout });
  return v.custom<Operation>(() => false, "must be an operation, with 'write', 'mkdir', 'link', 'remove' or 'run'");
}

/** `source` names the function that returned them. */
export function checkOperations(returned: unknown, source: string): Operation[] {
  const schema = v.array(v.lazy(operationSchema), 'must be a list of operations');
  return requireShape(schema, returned, `what ${source} returns`);
}

export interface OperationOptions {
  isSecret: boolean;
  /** The files that the resource declares, which its commands are taken to write. */
  files: string[];
}

/** Call once the earlier operations are made, since they may alter what its path is. Undefined if it has nothing to do. */
export function changeFor(
  operation: Operation,
  host: Host,
  { isSecret, files: declared }: OperationOptions,
): Change | undefined {
  const { files } = host;
  if ('run' in operation) {
    const command = { ...commandOf(operation.run, operation.input, isSecret), timeoutSeconds: operation.timeout };
    const writesIn = declared.map((path) => parentOf(files.resolve(path)));
    const detail = `run ${command.label ?? command.argv.join(' ')}`;
    return { what: 'command', detail, actions: [{ ...run(command, [{ kind: 'unknown' }]), writesIn }] };
  }
  if ('link' in operation) return linking(files.locate(operation.link), operation.target, host);
  if ('remove' in operation) {
    const path = files.locate(operation.remove);
    const from = files.entry(path)?.kind;
    const action: Action = { kind: 'remove', path, isDirectory: from === 'directory', basis: files.basisOf(path) };
    return from && { what: 'ensure', path, from, to: 'absent', actions: [action] };
  }
  const path = files.resolve('write' in operation ? operation.write : operation.mkdir);
  const entry = files.entry(path);
  const kind = 'write' in operation ? 'file' : 'directory';
  if (!entry) requireDirectory(parentOf(path), host);
  else if (entry.kind !== kind) throw new Failure(`${path} is not a ${kind}, so it is not replaced`);
  const attributes = attributesOf(operation, host);
  const content = 'write' in operation ? textToBytes(operation.content) : undefined;
  if (content && !(entry && files.holds(path, entry, content)))
    return {
      what: 'content',
      path,
      showDiff: !isSecret,
      actions: [{ kind: 'write', path, content, basis: files.basisOf(path), secret: isSecret, ...attributes }],
    };
  if (!entry)
    return { what: 'ensure', path, from: 'absent', to: kind, actions: [{ kind: 'mkdir', path, ...attributes }] };
  const differs = changesOwner(attributes, entry) || (attributes.mode ?? entry.mode) !== entry.mode;
  return differs ? { what: 'owner and mode', path, actions: [{ kind: 'attributes', path, ...attributes }] } : undefined;
}

function linking(path: string, target: string, host: Host): Change | undefined {
  const kind = host.files.entry(path)?.kind;
  if (!kind) requireDirectory(parentOf(path), host);
  else if (kind !== 'link' && kind !== 'file')
    throw new Failure(`${path} is not a file or a link, so it is not replaced`);
  if (kind === 'link' && host.files.linkTarget(path) === target) return undefined;
  return {
    what: 'ensure',
    path,
    from: kind ?? 'absent',
    to: `link to ${target}`,
    actions: [{ kind: 'link', path, target }],
  };
}

function attributesOf({ mode, owner, group }: Ownership, { accounts }: Host): Attributes {
  return {
    mode: mode === undefined ? undefined : Number.parseInt(mode, 8),
    uid: owner === undefined ? undefined : accounts.uid(owner),
    gid: group === undefined ? undefined : accounts.gid(group),
  };
}
