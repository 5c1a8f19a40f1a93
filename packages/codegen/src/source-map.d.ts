// The generator alone, which spares the bundle the package's WebAssembly reader.
declare module "source-map/lib/source-map-generator.js" {
  export { SourceMapGenerator } from "source-map";
}
