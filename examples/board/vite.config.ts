import { fileURLToPath } from 'node:url';
import deep from 'deep/vite';
import { defineConfig } from 'vite';

const path = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

export default defineConfig({
  // The build fails if any call of the macro would need the dynamic engine.
  plugins: [deep({ dynamic: 'error' })],
  build: {
    rolldownOptions: {
      input: { index: path('index.html'), 'service-worker': path('client/service-worker.ts') },
      // A service worker serves only the paths below its own.
      output: { entryFileNames: ({ name }) => (name === 'index' ? 'assets/[name]-[hash].js' : '[name].js') },
    },
  },
});
