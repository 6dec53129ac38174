// What may be shown of catalogs that are not applied. The rules are those of a run, less what only a host can tell.
import { secretsIn } from '../catalog/rich-data.ts';
import { bytesToText } from '../common/bytes.ts';
import { isMapping, listOf } from '../common/collections.ts';
import { selfAndAncestors } from '../common/paths.ts';
import { REDACTED } from '../common/problem.ts';
import { redactUrlCredentials, redactUrls } from '../common/urls.ts';
import { aboveWildcard } from '../common/wildcard.ts';
import type { Reporter } from '../report/reporter.ts';
import type { Catalog, Claim, Resource } from '../sdk/contract.ts';
import { METAPARAMETERS } from '../sdk/metaparameters.ts';
import { hidesContent, isSecretByNature } from '../store/secret-files.ts';
import type { Prepared } from './prepare.ts';

const COMMANDS = ['command', 'onlyif', 'unless', 'refresh'];
/** Of a resource that edits a file, these say where, and not what. */
const PLACES = ['ensure', 'name', 'path', 'section', 'setting', 'incl', 'lens', 'context', 'show_diff'];

/** The texts in a value, at any depth. */
export function textsOf(value: unknown): string[] {
  if (Buffer.isBuffer(value)) return [bytesToText(value)];
  if (Array.isArray(value) || isMapping(value)) return Object.values(value).flatMap(textsOf);
  return typeof value === 'string' || typeof value === 'number' ? [String(value)] : [];
}

const isWrite = ({ kind }: Claim): boolean => kind === 'owns' || kind === 'edits';

/** What one of the catalogs makes secret is so in all of them. */
export class Secrecy {
  private readonly files = new Set<string>();
  /** An Augeas path leads on into its file, so what is above a secret path counts too. */
  private readonly above = new Set<string>();
  /** Directories and sources in which everything is secret. */
  private readonly trees = new Set<string>();
  /** The resources that write a secret file, or a part of one. */
  private readonly writers = new Set<Resource>();

  /** `reporter` is the one that the catalogs were loaded with, which has learnt their secret values. */
  constructor(
    loaded: Prepared[],
    private readonly reporter: Reporter,
  ) {
    for (const { declared, graph } of loaded) {
      for (const { encoded } of declared.resources) if (encoded) reporter.addSecret(secretsIn(encoded));
      for (const claim of graph.catalog.paths.all) if (hidesContent(claim, graph.catalog)) this.mark(claim);
    }
    for (const { declared, graph } of loaded) {
      this.findWriters(graph.catalog);
      // A type that the agent lacks has no footprint to say so.
      for (const resource of graph.catalog.resources)
        if (
          isForeign(resource) &&
          /^(false|no|md5)$/.test(String(declared.resources[resource.index]?.parameters.show_diff))
        )
          this.writers.add(resource);
    }
  }

  /** Whether the whole of a parameter is secret. `value` is as declared, with its rich data still encoded. */
  hides(resource: Resource, name: string, value: unknown): boolean {
    if (resource.sensitive.includes(name) || secretsIn(value).length > 0) return true;
    if (Object.hasOwn(METAPARAMETERS, name)) return false;
    if (COMMANDS.includes(name) && resource.sensitive.length > 0) return true;
    if (this.writers.has(resource) && isContent(resource, name)) return true;
    return textsOf(value).some((text) => isSecretByNature('', text));
  }

  /** For an entry that a resource copies. `relative` is empty, or its path in the tree with a leading slash. */
  hidesCopy(resource: Resource, source: string, relative: string): boolean {
    if (resource.sensitive.includes('source') || (relative === '' && this.writers.has(resource))) return true;
    return [source, resource.name].some((root) => this.isSecretFile(root + relative));
  }

  /** Whether a text holds a secret of any kind. */
  readonly isIn = (text: string): boolean => isSecretByNature('', text) || this.redact(text) !== text;

  /** Without the secret values of any resource, and the credentials in URLs. */
  readonly redact = (text: string): string => {
    const found = this.reporter.secretsIn(text).sort((a, b) => b.length - a.length);
    const clean = found.reduce((rest, secret) => rest.replaceAll(secret, REDACTED), text);
    return redactUrlCredentials(clean);
  };

  /** For text that is only read, and so needs no URL's query. */
  readonly shown = (text: string): string => redactUrls(this.redact(text));

  private mark({ path, kind, recursive }: Claim): void {
    const isPattern = kind === 'edits' && path.includes('*');
    const fixed = isPattern ? aboveWildcard(path) : path;
    (recursive || isPattern ? this.trees : this.files).add(fixed);
    if (kind === 'edits') for (const each of selfAndAncestors(fixed)) this.above.add(each);
  }

  private isSecretFile(path: string): boolean {
    if (this.files.has(path) || this.above.has(path) || isSecretByNature(path)) return true;
    return this.trees.size > 0 && selfAndAncestors(path).some((each) => this.trees.has(each));
  }

  private findWriters(catalog: Catalog): void {
    for (const claim of catalog.paths.all.filter(isWrite)) {
      const { path, kind, text, resource } = claim;
      const isSecret =
        this.isSecretFile(path) ||
        (path.includes('fstab') && isSecretByNature(path, text)) ||
        (kind === 'edits' && selfAndAncestors(path).some((each) => this.files.has(each)));
      if (!isSecret) continue;
      for (const writer of [resource, ...(resource.provider?.builtFrom?.(resource, catalog) ?? [])]) {
        this.writers.add(writer);
        // A directory that only lies above a secret file is not secret itself.
        if (claim.recursive && !hidesContent(claim, catalog)) continue;
        for (const source of listOf((writer.params as { source?: unknown }).source)) this.trees.add(String(source));
      }
    }
  }
}

function isForeign({ provider, viaRuby }: Resource): boolean {
  return !provider || viaRuby === 'type' || viaRuby === 'provider';
}

function isContent(resource: Resource, name: string): boolean {
  if (name === 'content') return true;
  const { provider } = resource;
  const isEdit = isForeign(resource) || provider?.validation?.editsLines === true;
  return isEdit && !PLACES.includes(name) && !provider?.parameters[name]?.choices;
}
