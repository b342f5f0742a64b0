// Random access to a zip file's entries. The libraries for this either read the whole file or are asynchronous.
import { statSync } from 'node:fs';
import { inflateRawSync } from 'node:zlib';
import { Malformed, readRange } from './bytes';

const MEGABYTE = 1 << 20;
// The largest class and source files in real jars are a few megabytes.
const MAX_ENTRY_BYTES = 32 * MEGABYTE;
// Enough for about a million entries.
const MAX_DIRECTORY_BYTES = 128 * MEGABYTE;

const END = Buffer.from('PK\x05\x06', 'latin1');
const END_64 = Buffer.from('PK\x06\x06', 'latin1');
const HEADER_BYTES = 46;
const OVERFLOW = 0xffffffff;

export class ZipArchive {
  private readonly directory: Buffer;
  private readonly headers = new Map<string, number>();
  /** Bytes before the archive proper, such as an executable jar's launch script. */
  private readonly prefix: number;

  /** Throws if the file cannot be read as a zip file. */
  constructor(readonly file: string) {
    const { size } = statSync(file);
    const tailStart = Math.max(0, size - 0x10100);
    const tail = readRange(file, tailStart, size - tailStart);
    const end = tail.lastIndexOf(END);
    if (end < 0 || end + 22 > tail.length) throw new Malformed('it is not a zip file, or it is cut short');
    const end64 = end >= 76 && tail.readUInt32LE(end - 20) === 0x07064b50 ? tail.lastIndexOf(END_64, end) : -1;
    const is64 = end64 >= 0 && end64 + 56 <= end;
    const length = is64 ? Number(tail.readBigUInt64LE(end64 + 40)) : tail.readUInt32LE(end + 12);
    const offset = is64 ? Number(tail.readBigUInt64LE(end64 + 48)) : tail.readUInt32LE(end + 16);
    const start = tailStart + (is64 ? end64 : end) - length;
    if (start < offset) throw new Malformed('its directory is damaged');
    if (length > MAX_DIRECTORY_BYTES)
      throw new Malformed(`its directory is over the limit of ${MAX_DIRECTORY_BYTES / MEGABYTE} MB`);
    this.prefix = start - offset;
    const directory = (this.directory = readRange(file, start, length));
    for (let at = 0; at < length;) {
      if (at + HEADER_BYTES > length || directory.readUInt32LE(at) !== 0x02014b50)
        throw new Malformed('its directory is damaged');
      const nameEnd = at + HEADER_BYTES + directory.readUInt16LE(at + 28);
      this.headers.set(directory.toString('utf8', at + HEADER_BYTES, nameEnd), at);
      at = nameEnd + directory.readUInt16LE(at + 30) + directory.readUInt16LE(at + 32);
    }
  }

  names(): Iterable<string> {
    return this.headers.keys();
  }

  /** Its directory holds a checksum of every entry, so it stands for the content. */
  get contentKey(): Buffer {
    return this.directory;
  }

  /** Undefined if there is no such entry. Throws if there is one that cannot be read. */
  read(name: string): Buffer | undefined {
    const at = this.headers.get(name);
    if (at === undefined) return undefined;
    const [size, packedSize, offset] = this.extent(at);
    if (Math.max(size, packedSize) > MAX_ENTRY_BYTES)
      throw new Malformed(`${name} is over the limit of ${MAX_ENTRY_BYTES / MEGABYTE} MB`);
    const local = readRange(this.file, this.prefix + offset, 30);
    const packed = readRange(
      this.file,
      this.prefix + offset + 30 + local.readUInt16LE(26) + local.readUInt16LE(28),
      packedSize,
    );
    const method = this.directory.readUInt16LE(at + 10);
    if (method !== 0 && method !== 8) throw new Malformed(`${name} is compressed in a way that jars do not use`);
    return method === 0 ? packed : inflateRawSync(packed, { maxOutputLength: Math.max(1, size) });
  }

  private extent(at: number): number[] {
    const { directory } = this;
    const fields = [24, 20, 42].map((offset) => directory.readUInt32LE(at + offset));
    let extra = at + HEADER_BYTES + directory.readUInt16LE(at + 28);
    const end = extra + directory.readUInt16LE(at + 30);
    while (extra + 4 <= end && directory.readUInt16LE(extra) !== 1) extra += 4 + directory.readUInt16LE(extra + 2);
    return fields.map((field) => (field === OVERFLOW ? Number(directory.readBigUInt64LE((extra += 8) - 4)) : field));
  }
}
