// Sources such as `LABEL=data`, which name a device by what it bears.
export const TAG = /^(UUID|LABEL|PARTUUID|PARTLABEL)=(["']?)(.*)\2$/s;

/** The link that udev makes for a tag. Any other source stays as it is. */
export function pathOfSource(source: string): string {
  const [, tag, , value = ''] = TAG.exec(source) ?? [];
  const encoded = value.replace(/[ /\\]/g, (found) => `\\x${found.charCodeAt(0).toString(16)}`);
  return tag ? `/dev/disk/by-${tag.toLowerCase()}/${encoded}` : source;
}

/** The key under which a dry run assumes which device such a link will lead to. */
export const deviceBehind = (link: string): string => `device behind ${link}`;
