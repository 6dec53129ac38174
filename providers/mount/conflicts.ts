// Links can lead two Mounts to one mount point. If they disagree, each would undo the other on every run.
import { Failure, FSTAB, locallyResolved, type PlanContext, type Resource } from '../../src/sdk/index.ts';
import { coversOwnOrigin, UNSPECIFIED } from '../shared/mounts/origins.ts';
import { normalSource } from './devices.ts';
import { declaredSpec, goesAway, type Params } from './schema.ts';

type Mount = Resource<Params>;

function disagreementOf(resource: Mount, other: Mount): string | undefined {
  const [own, theirs] = [resource, other].map(({ params }) => {
    const { source, type, options } = declaredSpec(params);
    return { device: source && normalSource(source), fstype: type, options };
  });
  return (['device', 'fstype', 'options'] as const).find(
    (name) => own?.[name] !== undefined && theirs?.[name] !== undefined && own[name] !== theirs[name],
  );
}

/** Fails the later of the two. `path` is the real path of its mount point. */
export function requireNoConflict(resource: Mount, path: string, context: PlanContext): void {
  const { catalog, host } = context;
  // One that is made from what is mounted there has a line of its own.
  const isStacked = ({ name, params }: Mount): boolean =>
    coversOwnOrigin({ ...UNSPECIFIED, ...declaredSpec(params) }, path, name);
  const mayConflict = (other: Mount): boolean =>
    context.outcomeOf(other) === 'applied' &&
    [resource, other].every((each) => !goesAway(each) && !each.meta.noop) &&
    (other.params.target ?? FSTAB) === (resource.params.target ?? FSTAB) &&
    locallyResolved(other.name, host) === path &&
    isStacked(resource) === isStacked(other);
  for (const { kind, resource: other } of catalog.paths.at(path)) {
    const parameter = kind === 'mounts' && other !== resource && disagreementOf(resource, other);
    if (parameter && mayConflict(other))
      throw new Failure(`${other.ref} has the same mount point, ${path}, and another '${parameter}'`, {
        hint: 'a link leads one to the other, so declare only one of them',
      });
  }
}
