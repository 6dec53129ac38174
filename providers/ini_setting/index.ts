import {
  afterUsing,
  editLines,
  type Leftover,
  type LineEdit,
  type LineFile,
  linesOf,
  normalizePath,
  type PlanContext,
  type Provider,
  type Resource,
  type SyncPlan,
} from '../../src/sdk/index.ts';
import * as p from '../../src/sdk/parameters.ts';
import { leftAlone } from '../shared/left-alone.ts';
import { IniFile } from './ini.ts';

const parameters = {
  name: p.text('Any name; by default the title.'),
  ensure: p.choice(['present', 'absent'])('Default: `present`.'),
  path: p.absolutePath('The file. It is created if need be.'),
  section: p.line('Default: the part before any section.'),
  setting: p.line('Its name. Without one, only the section is made.'),
  value: p.text('Its value, without the white space around it. Further lines go beneath the setting.'),
  key_val_separator: p.line('Default: ` = `. It may be empty, for a name that stands alone.'),
  section_prefix: p.line('Default: `[`.'),
  section_suffix: p.line('Default: `]`.'),
  indent_char: p.line('Default: a space.'),
  indent_width: p.integer(0, 100)("Default: that of the section's other settings."),
  force_new_section_creation: p.boolean('`false` adds nothing to a file that lacks the section. Default: true.'),
  refreshonly: p.boolean('Change the file only when refreshed.'),
  show_diff: p.choice(['true', 'false', 'md5'])('Anything but `true` marks the file secret.'),
  provider: p.implementation(['ruby'])('The only implementation.'),
};

type Params = p.ParamsOf<typeof parameters>;

/** With no separator, nothing tells where a name ends and a word after it starts, so together they are the name. */
function nameAndValue({ setting, value, key_val_separator: separator }: Params): [string?, string?] {
  const [name, text] = [setting?.trim(), value?.trim()];
  return separator === '' && name && text && /^[\w.-].*$/.test(text) ? [name + text, ''] : [name, text];
}

/** Spaces are part of a section's name, as in `[ req ]`, unless the file has it only without them. */
function sectionIn(file: IniFile, { section = '' }: Params): string {
  return !file.hasSection(section) && file.hasSection(section.trim()) ? section.trim() : section;
}

function openIni(params: Params, lines: LineFile): IniFile {
  return new IniFile(lines, {
    separator: params.key_val_separator ?? ' = ',
    prefix: params.section_prefix ?? '[',
    suffix: params.section_suffix ?? ']',
    indentCharacter: params.indent_char ?? ' ',
    indentWidth: params.indent_width,
  });
}

/** Where a setting is, and how its file is written. Its value may be a secret. */
const WHEREABOUTS = ['path', 'section', 'setting', 'key_val_separator', 'section_prefix', 'section_suffix'];

const leftover: Leftover<Params> = {
  clues: ({ params }) => [JSON.stringify(params, WHEREABOUTS)],
  isThere([stored = '{}'], { host }) {
    const params: Params = JSON.parse(stored);
    const file = openIni(params, linesOf(params.path ?? '', host));
    const section = sectionIn(file, params);
    return params.setting === undefined
      ? file.hasSection(section)
      : file.values(section, params.setting.trim()).length > 0;
  },
};

function* planSetting({ params }: Resource<Params>, context: PlanContext, refreshed: boolean): SyncPlan {
  const { host } = context;
  const { path = '', ensure = 'present', refreshonly = false, show_diff: show = 'true' } = params;
  const [setting, value] = nameAndValue(params);
  const lines = linesOf(path, host);
  const file = openIni(params, lines);
  const section = sectionIn(file, params);
  const values = setting === undefined ? [] : file.values(section, setting);
  if (refreshonly && !refreshed) return;
  let edit: LineEdit;
  if (ensure === 'absent') {
    if (setting === undefined && section !== '' && file.hasSection(section))
      return leftAlone(context, 'a whole section is not removed', "declare each 'setting' in it absent");
    if (setting === undefined || values.length === 0) return;
    edit = file.removing(section, setting, value);
  } else if (!file.hasSection(section) && params.force_new_section_creation === false) {
    return;
  } else if (setting === undefined) {
    if (file.hasSection(section)) return;
    edit = file.adding(section);
  } else {
    if (value === undefined ? values.length > 0 : file.holds(section, setting, value)) return;
    edit = file.setting(section, setting, value ?? '');
  }
  const from = values.at(-1);
  const to = ensure === 'absent' ? 'absent' : 'present';
  const isUpdate = from !== undefined && ensure === 'present';
  yield {
    what: params.setting?.trim() ?? 'section',
    path,
    ...(isUpdate ? { detail: 'new value' } : { from: from === undefined ? 'absent' : 'present', to }),
    excerpt: {
      from: from ?? 'absent',
      to: to === 'absent' || setting === undefined ? to : (value ?? ''),
      detail: undefined,
    },
    actions: [editLines(lines, edit, host)],
    showDiff: show === 'true',
  };
}

export const iniSetting: Provider<Params> = {
  type: 'Ini_setting',
  summary: 'One setting of an INI file. The other lines stay byte for byte.',
  parameters,

  validation: {
    check({ params: { path, setting, key_val_separator: separator = '=' } }) {
      if (path === undefined) return [{ message: "the parameter 'path' is required" }];
      const unreadable =
        setting !== undefined &&
        (/^\s*([#;]|$)/.test(setting) || (separator.trim() !== '' && setting.trim().includes(separator.trim(), 1)));
      return unreadable
        ? [{ message: "'setting' must not be empty, start a comment or hold the separator", parameter: 'setting' }]
        : [];
    },

    editsLines: true,
  },

  footprint: ({
    params: { path, setting, value, show_diff: show = 'true', force_new_section_creation: makesSection },
  }) =>
    path === undefined
      ? []
      : [
          {
            path: normalizePath(path),
            kind: 'edits',
            text: `${setting} ${value}`,
            secret: show !== 'true',
            isConditional: makesSection === false,
          },
        ],

  relations: ({ params: { path = '' } }, { catalog }) => afterUsing(path, catalog),

  leftover,

  // Such a setting is made after its plan, and so would come after its neighbours.
  sharedFile: ({ params }) => (params.refreshonly ? undefined : params.path),

  plan: (resource, context) => planSetting(resource, context, false),

  *refresh(resource, context) {
    if (resource.params.refreshonly) yield* planSetting(resource, context, true);
  },
};
