// The library as scripts/build.mjs ships it: the length of an index, the index, and then the texts that it points into. A
// program needs little of it, so a folder or a declaration is read when it is first asked for.
import { openSync, readSync } from "node:fs";
import { join } from "node:path";
import { prefixLength, withLength } from "./length-prefix.ts";
import type { Library, LibraryFolder, RuntimeTable } from "./library.ts";

type Place = [position: number, length: number];
type Contents = Omit<LibraryFolder, "children">;
type FolderIndex = [contents: Place, children: [name: string, folder: FolderIndex][]];

interface Index {
  readonly root: FolderIndex;
  readonly declarations: [name: string, code: Place, needs: number[]][];
  readonly exports: RuntimeTable["exports"];
}

export function packLibrary({ root, runtime }: Library): Buffer {
  const texts: Buffer[] = [];
  let position = 0;
  const add = (text: string): Place => {
    const { length } = texts[texts.push(Buffer.from(text)) - 1];
    position += length;
    return [position - length, length];
  };
  const indexOf = ({ children, ...contents }: LibraryFolder): FolderIndex => [
    add(JSON.stringify(contents)),
    children.map(([name, child]) => [name, indexOf(child)]),
  ];
  const index: Index = {
    root: indexOf(root),
    declarations: runtime.declarations.map(({ name, code, needs }) => [name, add(code), needs]),
    exports: runtime.exports,
  };
  const heading = Buffer.from(JSON.stringify(index));
  return Buffer.concat([...withLength(heading), ...texts]);
}

type Reader = (place: Place) => string;

class StoredDeclaration {
  constructor(
    readonly name: string,
    private readonly place: Place,
    readonly needs: number[],
    private readonly read: Reader,
  ) {}

  get code(): string {
    return this.read(this.place);
  }
}

function storedFolder([place, children]: FolderIndex, read: Reader): LibraryFolder {
  let known: Contents | undefined;
  const contents = (): Contents => (known ??= JSON.parse(read(place)) as Contents);
  return {
    get files() {
      return contents().files;
    },
    get variants() {
      return contents().variants;
    },
    get exports() {
      return contents().exports;
    },
    children: children.map(([name, child]) => [name, storedFolder(child, read)]),
  };
}

/** The file stays open, so that installing another stormc does no harm to one that is running. */
export function readLibrary(installation: string): Library {
  const descriptor = openSync(join(installation, "library.pack"), "r");
  const textAt = (position: number, length: number): string => {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.toString("utf8", 0, readSync(descriptor, bytes, 0, length, position));
  };
  const indexLength = Number(textAt(0, prefixLength));
  const { root, declarations, exports } = JSON.parse(textAt(prefixLength, indexLength)) as Index;
  const read: Reader = (place) => textAt(prefixLength + indexLength + place[0], place[1]);
  return {
    root: storedFolder(root, read),
    runtime: {
      declarations: declarations.map((each) => new StoredDeclaration(each[0], each[1], each[2], read)),
      exports,
    },
  };
}
