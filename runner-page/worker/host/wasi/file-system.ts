import {
  Directory,
  type Fd,
  File,
  type Inode,
  OpenDirectory,
  OpenFile,
  wasi,
} from '@bjorn3/browser_wasi_shim'
import type { FolderEntry } from '../../../../protocol.ts'

/** The data files, by their paths from the root. */
export interface Disk {
  read(path: string): Uint8Array
  list(path: string): FolderEntry[]
}

/** The files and folders that nothing has looked into yet, with their paths on the disk. */
const untouched = new WeakMap<Inode, string>()

/** Makes a property get its value when it is first read, unless it is written before. */
function defineLazily(owner: object, key: string, compute: () => unknown): void {
  const set = (value: unknown): unknown => {
    untouched.delete(owner as Inode)
    Object.defineProperty(owner, key, { value, writable: true })
    return value
  }
  Object.defineProperty(owner, key, { configurable: true, get: () => set(compute()), set })
}

class DiskFile extends File {
  constructor(disk: Disk, path: string) {
    super([])
    untouched.set(this, path)
    defineLazily(this, 'data', () => disk.read(path))
  }

  /** The library calls this to learn the type of each entry of a folder, which must not load them all. */
  override stat(): wasi.Filestat {
    const stat = new wasi.Filestat(this.ino, wasi.FILETYPE_REGULAR_FILE, 0n)
    defineLazily(stat, 'size', () => this.size)
    return stat
  }
}

export function diskFolder(disk: Disk, path: string): Directory {
  const folder = new Directory([])
  const entryOf = ([name, kind]: FolderEntry): [string, Inode] => {
    const inner = path ? `${path}/${name}` : name
    return [name, kind === 'file' ? new DiskFile(disk, inner) : diskFolder(disk, inner)]
  }
  untouched.set(folder, path)
  defineLazily(folder, 'contents', () => new Map(disk.list(path).map(entryOf)))
  return folder
}

/** The file that alone may write to a buffer. All other bytes are shared with other tests. */
const owners = new WeakMap<ArrayBufferLike, File>()

/** An open file that copies shared bytes before it changes them. */
export class PrivateFile extends OpenFile {
  readonly appends: boolean

  constructor({ file, file_pos }: Pick<OpenFile, 'file' | 'file_pos'>, appends: boolean) {
    super(file)
    this.file_pos = file_pos
    this.appends = appends
  }

  override fd_write(data: Uint8Array): ReturnType<OpenFile['fd_write']> {
    if (this.appends) this.file_pos = this.file.size
    this.reserve(Number(this.file_pos) + data.length)
    return super.fd_write(data)
  }

  override fd_pwrite(data: Uint8Array, offset: bigint): ReturnType<OpenFile['fd_pwrite']> {
    this.reserve(Number(offset) + data.length)
    return super.fd_pwrite(data, offset)
  }

  /** A growing file gets room to spare, or each small write would copy all of it. */
  private reserve(end: number): void {
    const { data } = this.file
    const length = Math.max(end, data.length)
    let { buffer } = data
    if (owners.get(buffer) !== this.file || buffer.byteLength < length) {
      buffer = new ArrayBuffer(Math.max(length, end > data.length ? 2 * data.length : 0))
      new Uint8Array(buffer).set(data)
      owners.set(buffer, this.file)
    }
    this.file.data = new Uint8Array(buffer, 0, length)
  }
}

/** Returns a function that copies descriptors, with all that they reach. Links to one file stay links to one file. */
export function createCopier(disk: Disk): (fd: OpenFile | OpenDirectory) => Fd {
  const copies = new Map<Inode, Inode>()

  function blankFor(node: Inode): Inode {
    const path = untouched.get(node)
    if (node instanceof Directory) return path === undefined ? new Directory([]) : diskFolder(disk, path)
    return path === undefined
      ? Object.assign(new File([]), { data: (node as File).data })
      : new DiskFile(disk, path)
  }

  function copy<Node extends Inode>(node: Node): Node {
    if (copies.has(node)) return copies.get(node) as Node
    const made = Object.assign(blankFor(node), { ino: node.ino })
    copies.set(node, made)
    if (node instanceof Directory && !untouched.has(node))
      for (const [name, entry] of node.contents) (made as Directory).contents.set(name, copy(entry))
    return made as Node
  }

  return (fd) => {
    const changed = fd instanceof OpenDirectory ? { dir: copy(fd.dir) } : { file: copy(fd.file) }
    return Object.assign(Object.create(Object.getPrototypeOf(fd)), fd, changed)
  }
}
