export { closeFile, countFileCopy } from "./descriptors.ts";
export { createDirectory, deletePath, kindOfPath, listDirectory, renamePath } from "./directories.ts";
export { systemErrorName, systemErrorText } from "./file-errors.ts";
export { fileLength, openFile, readFile, writeFile } from "./files.ts";
export {
  besideBuild,
  comparableName,
  configDirectory,
  executablePath,
  isAbsolutePath,
  isWindows,
  isWindowsRoot,
  pathPrefix,
  splitPath,
  splitSystemPath,
  systemPath,
  workingDirectory,
} from "./paths.ts";
export { readStandardInput, standardInputError } from "./standard-input.ts";
