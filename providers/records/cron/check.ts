// What is wrong with a job on every host.
import type { ReadContext, Resource, ValidationIssue } from '../../../src/sdk/index.ts';
import { foreseeAbsent } from '../../shared/accounts/absent.ts';
import { wantedJob } from './jobs.ts';
import { faultOfPercent, isCut } from './percent.ts';
import { faultOnEveryHost } from './rules.ts';
import { FIELD_NAMES, restricts } from './schedule.ts';
import { type Params, userOf } from './schema.ts';

export function checkJob({ name, params }: Resource<Params>, fromPuppet: boolean): ValidationIssue[] {
  const timed = FIELD_NAMES.find((field) => restricts(params[field]));
  if (timed && params.special && params.special !== 'absent')
    return [{ message: `'special' and '${timed}' cannot both be given`, parameter: 'special' }];
  if (params.target !== undefined && params.target !== userOf(params))
    return [{ message: "'user' and 'target' differ", parameter: 'target', doomed: true }];
  if (params.ensure === 'absent') return [];
  const job = wantedJob(name, params, undefined);
  const fault = faultOnEveryHost(job);
  if (fault) return [{ message: fault, doomed: true }];
  const message = faultOfPercent(job.command);
  // Puppet writes such a job, so a compiled catalog's is written too.
  const outcome = fromPuppet ? { isWarning: true } : { doomed: true };
  return message ? [{ message, parameter: 'command', hint: 'write \\% for each % of the command', ...outcome }] : [];
}

export function foreseeJob({ params }: Resource<Params>, { catalog }: ReadContext): ValidationIssue[] {
  const { ensure, command = '' } = params;
  if (ensure === 'absent') return [];
  const issues = foreseeAbsent('User', userOf(params), 'user', catalog);
  if (!isCut(command) || faultOfPercent(command.trim())) return issues;
  const message = "cron cuts its command at the first '%', and gives it the rest as input";
  return [...issues, { message, parameter: 'command', hint: 'unless that is meant, write \\%', isWarning: true }];
}
