import { defineConfig } from 'tsdown';

export default defineConfig({
  entry: {
    index: 'src/index.ts',
    numerics: 'src/numerics/index.ts',
    samplers: 'samplers/index.ts',
    diagnostics: 'diagnostics/index.ts',
    models: 'models/index.ts',
    worker: 'src/run/worker.ts',
    cli: 'cli/main.ts',
  },
  platform: 'node',
  target: 'node20.19',
  fixedExtension: false,
  dts: true,
  deps: { onlyBundle: [/^@stdlib\//] },
  copy: [{ from: 'node_modules/vega-datasets/data/sp500-2000.csv', to: 'dist/data' }],
});
