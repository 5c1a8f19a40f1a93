packages:
  - packages/*

overrides:
  # Rollup's types add required members to ESTree's. With a copy of its own, it leaves codegen's alone.
  rollup>@types/estree: 1.0.8
