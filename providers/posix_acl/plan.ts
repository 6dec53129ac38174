import {
  type Catalog,
  Failure,
  getOrCompute,
  isBeneath,
  isWithin,
  Missing,
  type Plan,
  type PlanContext,
  parentOf,
  type ReadContext,
  type Resource,
  selfAndAncestors,
} from '../../src/sdk/index.ts';
import { applyRule, formatAcl, inheritedFrom, modeOf, parseAcl, type Rule, withMode } from './acl.ts';
import { changeFor } from './changes.ts';
import { type Params, ruleOf } from './schema.ts';
import { readAcls, type Step } from './tools.ts';

/** Whoever owns a link could point it at any file. */
function realPathOf(name: string, { host: { files, agent }, catalog }: ReadContext): string {
  const own = files.locate(name);
  const isTrusted = (link: string): boolean =>
    [0, agent.identity().uid].includes(files.entry(link)?.uid ?? 0) && (link !== own || catalog.fromPuppet);
  const link = files.linksOnTheWayTo(name).find((each) => !isTrusted(each));
  if (link)
    throw new Failure(`${link} is a link, and no ACL is set through it`, { hint: 'name the path that it leads to' });
  return files.resolve(name);
}

/** Directories come before what is in them. A dry run adds what it has predicted. */
async function currentAcls(top: string, isTree: boolean, { host, catalog }: ReadContext): Promise<Map<string, string>> {
  const isNew = (path: string): boolean => (host.files.entry(path)?.device ?? 0) < 0;
  const acls = isNew(top) ? new Map<string, string>() : await readAcls(top, isTree, host);
  const declared = isTree ? catalog.paths.all.map(({ path }) => path).filter((path) => isBeneath(path, top)) : [];
  for (const path of [top, ...declared.sort()].filter((each) => !host.isOnDisk(each))) {
    const entry = host.files.entry(path);
    if (!entry || entry.kind === 'link') acls.delete(path);
    else {
      const [own, above] = [acls.get(path), acls.get(parentOf(path))];
      const acl = own ? parseAcl(own) : inheritedFrom(above ? parseAcl(above) : new Map(), entry.kind === 'directory');
      acls.set(path, formatAcl(withMode(acl, entry.mode)));
    }
  }
  const mounts = isTree ? host.mounts.within(top).filter(({ target }) => target !== top) : [];
  for (const { target } of mounts) for (const path of acls.keys()) if (isWithin(path, target)) acls.delete(path);
  return acls;
}

function hasDeclaredMode(path: string, { paths }: Catalog): boolean {
  return selfAndAncestors(path).some((each) =>
    paths
      .at(each)
      .some(
        ({ kind, recursive, resource }) => kind === 'owns' && (each === path || recursive) && 'mode' in resource.params,
      ),
  );
}

/** Where another resource further down has its say: all of it if either is exhaustive, and else on its own entries. */
function yieldingTo(rule: Rule, inner: Rule): Rule | undefined {
  if ([rule, inner].some(({ action }) => action === 'exact' || action === 'purge')) return undefined;
  return { ...rule, entries: new Map([...rule.entries].filter(([key]) => !inner.entries.has(key))) };
}

/** The mask is the group's digit of the mode, which sshd goes by. */
function requireKeysTrusted(steps: Step[], context: ReadContext): void {
  const { catalog } = context;
  if (catalog.all('Ssh_authorized_key').length === 0) return;
  const opened = steps.flatMap(({ path, from, to }) => {
    const mode = modeOf(parseAcl(to));
    return mode & ~modeOf(parseAcl(from)) & 0o022 ? [[path, mode] as const] : [];
  });
  if (opened.length === 0) return;
  const harm = catalog.providers.find('Ssh_authorized_key')?.logins?.harmOfOpening?.(new Map(opened), context);
  if (harm)
    throw new Failure(`the ACL would make ${harm}`, {
      hint: "leave 'w' out of the mask there, or share a directory that holds no keys",
    });
}

export async function* plan({ name, params }: Resource<Params>, context: PlanContext): Plan {
  const { host, catalog } = context;
  const top = realPathOf(name, context);
  if (!host.files.entry(top)) {
    if (params.ignore_missing === 'notify') context.warn('undeclared', `${name} does not exist, so it gets no ACL`);
    else if (params.ignore_missing !== 'quiet') throw new Missing(`${name} does not exist`);
    return;
  }
  const rule = ruleOf(params, host);
  const isDirectory = (path: string): boolean => host.files.entry(path)?.kind === 'directory';
  const isTree = params.recursive === true && isDirectory(top);
  const isSetting = rule.action === 'set' || rule.action === 'exact';
  if (
    isSetting &&
    !params.recursive &&
    !isDirectory(top) &&
    [...rule.entries.keys()].some((key) => key.startsWith('default:'))
  )
    throw new Failure(`${name} is not a directory, so it cannot have default entries`);

  const nested = (isTree ? catalog.all<Params>('Posix_acl') : [])
    .map((other) => ({ path: catalog.paths.resolve(other.name, true), params: other.params }))
    .filter(({ path }) => isBeneath(path, top))
    .map(({ path, params: inner }) => ({ path, isTree: inner.recursive, rule: ruleOf(inner, host, true) }));
  // A large tree has few different ACLs.
  const known = new Map<string, string>();
  const wantedFor = (path: string, from: string): string => {
    const inner = nested.filter((each) => (each.isTree ? isWithin(path, each.path) : path === each.path));
    const own = inner.reduce<Rule | undefined>((rest, each) => rest && yieldingTo(rest, each.rule), rule);
    if (!own) return from;
    const kind = isDirectory(path);
    const compute = (): string => formatAcl(applyRule(parseAcl(from), own, kind));
    return inner.length > 0 ? compute() : getOrCompute(known, `${kind} ${from}`, compute);
  };

  const acls = await currentAcls(top, isTree, context);
  const atTop = acls.get(top);
  if (atTop === undefined) throw new Missing(`${name} does not exist`);
  // Puppet looks no further than the top then, so a file that its owner has closed since stays closed.
  const keepsModes = catalog.fromPuppet && params.recursemode !== 'deep' && wantedFor(top, atTop) === atTop;
  const steps = [...acls].flatMap(([path, from]) => {
    if (isSetting && /\/\.ssh(\/|$)/.test(path.slice(top === '/' ? 0 : top.length))) return [];
    let to = wantedFor(path, from);
    if (to !== from && path !== top && (keepsModes || hasDeclaredMode(path, catalog)))
      to = formatAcl(withMode(parseAcl(to), modeOf(parseAcl(from))));
    return to === from ? [] : { path, from, to };
  });
  requireKeysTrusted(steps, context);
  yield* changeFor(steps, top, host);
}
