// The requests that lead to a catalog, and what the agent reads of one before the loader does.
import { bytesToText } from '../../common/bytes.ts';
import { isMapping, type Mapping } from '../../common/collections.ts';
import { Failure, Interrupted } from '../../common/problem.ts';
import { type Client, complaintIn, jsonInReply, withQuery } from './client.ts';
import { ENVIRONMENT_NAME } from './settings/index.ts';

export interface ServedCatalog {
  text: string;
  /** The catalog's top level, parsed. */
  fields: Mapping;
  environment: string;
}

export interface Question {
  node: string;
  environment: string;
  configuredEnvironment: string;
  transaction: string;
  jobId?: string;
}

/** Undefined unless it is a whole compiled catalog. Anything else would be loaded as a written one. */
export function catalogIn(text: string): ServedCatalog | undefined {
  let fields: unknown;
  try {
    fields = JSON.parse(text);
  } catch {
    return undefined;
  }
  if (!isMapping(fields) || !Array.isArray(fields.resources) || !Array.isArray(fields.edges)) return undefined;
  const { environment } = fields;
  return typeof environment === 'string' && ENVIRONMENT_NAME.test(environment)
    ? { text, fields, environment }
    : undefined;
}

function factsFor(node: string, values: string): string {
  return `{"name":${JSON.stringify(node)},"values":${values},"timestamp":"${new Date().toISOString()}"}`;
}

/** If a classifier chooses another environment, the answer names that one and has no resources. */
export async function requestCatalog(client: Client, question: Question, facts: string): Promise<ServedCatalog> {
  const { node, environment, configuredEnvironment, transaction } = question;
  const form = withQuery('', {
    facts_format: 'application/json',
    // The server decodes the facts twice.
    facts: encodeURIComponent(factsFor(node, facts)),
    environment,
    configured_environment: configuredEnvironment,
    check_environment: true,
    transaction_uuid: transaction,
    ...(question.jobId && { job_id: question.jobId }),
    static_catalog: true,
    checksum_type: 'sha256.sha384.sha512.sha224.md5',
  });
  const reply = await client.request('server', {
    method: 'POST',
    path: withQuery(`/puppet/v3/catalog/${node}`, { environment }),
    // In plain JSON, a Binary or a Deferred would turn into text without a word.
    // The server takes the first format that works. Only PSON, which is JSON with raw bytes, can carry what file() reads.
    accept: 'application/vnd.puppet.rich+json, text/pson',
    body: { type: 'application/x-www-form-urlencoded', text: form },
  });
  if (reply.status !== 200) throw new Failure(`no catalog was compiled: ${complaintIn(reply)}`);
  const catalog = catalogIn(bytesToText(reply.body));
  if (!catalog) throw new Failure('what the server sent is cut short, or is no catalog');
  const { name = node } = catalog.fields;
  if (name !== node) throw new Failure(`the server sent the catalog of ${JSON.stringify(name)}, and not of ${node}`);
  return catalog;
}

/** The node's environment. Undefined if the server does not say, in which case the catalog names it. */
export async function requestEnvironment(client: Client, question: Question): Promise<string | undefined> {
  const { node, environment, configuredEnvironment, transaction } = question;
  const query = { environment, configured_environment: configuredEnvironment, transaction_uuid: transaction };
  const request = { path: withQuery(`/puppet/v3/node/${node}`, query), accept: 'application/json', isOptional: true };
  const reply = await client.request('server', request).catch((error) => {
    if (error instanceof Interrupted) throw error;
  });
  const answer = reply?.status === 200 ? jsonInReply(reply) : undefined;
  const chosen = isMapping(answer) ? answer.environment : undefined;
  return typeof chosen === 'string' && ENVIRONMENT_NAME.test(chosen) ? chosen : undefined;
}

export async function submitFacts(client: Client, { node, environment }: Question, facts: string): Promise<void> {
  const reply = await client.request('server', {
    method: 'PUT',
    path: withQuery(`/puppet/v3/facts/${node}`, { environment }),
    accept: 'application/json',
    body: { type: 'application/json', text: factsFor(node, facts) },
  });
  if (reply.status >= 300) throw new Failure(complaintIn(reply));
}
