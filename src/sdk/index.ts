// All that a provider may import, with parameters.ts. Nothing here touches the machine: that takes a `Host`.

// Text, paths, collections and errors.
export { booleanOf } from '../common/booleans.ts';
export { bytesToText, MIB, textToBytes } from '../common/bytes.ts';
export { append, getOrCompute, groupBy, isMapping, type Mapping, unique } from '../common/collections.ts';
export { ExactNumber } from '../common/exact-numbers.ts';
export { insertion, type LineEdit, LineFile } from '../common/line-file.ts';
export type { LineFormat, LineIndex, ListedRecord } from '../common/line-index.ts';
export { endedLike, joinLines, splitLines, withoutEnding } from '../common/lines.ts';
export { followLinks, type Link } from '../common/links.ts';
export { formatMode } from '../common/modes.ts';
export {
  childOf,
  componentsOf,
  directoriesIn,
  isBeneath,
  isWithin,
  nameOf,
  normalizePath,
  parentOf,
  rebased,
  selfAndAncestors,
} from '../common/paths.ts';
export {
  errorCode,
  Failure,
  formatLocation,
  Interrupted,
  leftAlone,
  Missing,
  NotDone,
  NotReady,
  REDACTED,
  reasonOf,
  Unpredictable,
  Unreachable,
  unlessFailing,
} from '../common/problem.ts';
export { type RubyValue, rubyFloat, rubyInteger, Verbatim } from '../common/ruby-values.ts';
export { meaningOfPlainYaml, readRubyYaml } from '../common/ruby-yaml.ts';
export { didYouMean } from '../common/suggest.ts';
export { withPatternTimeLimit } from '../common/time-limit.ts';
export { canonicalType } from '../common/type-names.ts';
export { credentialsInUrls, passwordsIn, redactUrls, shownUrl } from '../common/urls.ts';
export { compareVersions } from '../common/versions.ts';
export {
  escapeRegExp,
  hasWildcard,
  ignoring,
  joinedByStars,
  POSIX_CLASSES,
  wildcardToRegExp,
} from '../common/wildcard.ts';
// What a host shows, and the actions that change one.
export { type Accounts, isId } from '../host/accounts/accounts.ts';
export type { Account, Group, Shadow } from '../host/accounts/formats.ts';
export { ENTER, type Identity, mayAccess, READ, WRITE } from '../host/accounts/identity.ts';
export { groupName, ownerName } from '../host/accounts/names.ts';
export { readSystemConfig } from '../host/accounts/system-config.ts';
export type { Access, Action, Attributes, Effect, Reversal, RunCommand, WriteFile } from '../host/actions.ts';
export { type Command, outputOf } from '../host/commands/command.ts';
export { type GitOptions, gitCommand, splitCredentials } from '../host/commands/git.ts';
export type { Content, Entry } from '../host/files/disk.ts';
export type { Files } from '../host/files/files.ts';
export { modeUnder } from '../host/files/ownership.ts';
export type { EntryKind } from '../host/files/system-calls.ts';
export { stagingPathFor } from '../host/files/writer.ts';
export type { Host } from '../host/host.ts';
export { type FstabEntry, type FstabLine, formatEntry, sameEntry, withEntry } from '../host/mounts/fstab.ts';
export {
  FSTAB,
  isLocalPath,
  listedEntries,
  listedMountPoints,
  locallyResolved,
  readFstab,
} from '../host/mounts/listed.ts';
export { type LiveMount, redactSource, URL_PASSWORD, unescapeOctal } from '../host/mounts/mountinfo.ts';
export { layersIn } from '../host/mounts/origins.ts';
export { Unresponsive } from '../host/mounts/probe.ts';
export { isRemote } from '../host/mounts/table.ts';
export { isUnlabelled, LABEL_PARTS, type LabelParts, partsOfLabel, withParts } from '../host/selinux/label.ts';
export type { ServedEntry, SourceRequest } from '../host/web/file-server.ts';
export type { WebResponse } from '../host/web/web.ts';

// The contract, and help with meeting it.
export { requireDirectory, rewrite, run } from './actions.ts';
export type { Described, Entrant, PurgeRule, UndoCircumstances, ValidationIssue, WarningKind } from './capabilities.ts';
export type {
  Catalog,
  Change,
  Claim,
  DescribeContext,
  ExtraStep,
  Follower,
  Footprint,
  HostClaim,
  Leftover,
  Logins,
  Plan,
  PlanContext,
  Provider,
  ProviderCommand,
  ReadContext,
  Relation,
  Resource,
  SyncPlan,
  Undo,
  Unreported,
  Yielded,
} from './contract.ts';
export { editLines, type HostLines, linesOf } from './line-edits.ts';
export { oncePerStamp } from './once-per-stamp.ts';
export { closeToOthers, privateMode } from './permissions.ts';
export { awaited, independently, warnOnce } from './plan-helpers.ts';
export { Providers } from './providers.ts';
export {
  afterEntry,
  afterFilesystems,
  afterParentOf,
  afterSource,
  afterUsing,
  declaredFilesystems,
  requireMounted,
  unmountedPointOf,
} from './relations.ts';
export { getsSensitiveValue } from './sensitive-values.ts';
