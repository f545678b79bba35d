import deep from 'deep/vite';
import { defineConfig } from 'vite';

// The build fails if any call of the macro would need the dynamic engine.
export default defineConfig({ plugins: [deep({ dynamic: 'error' })] });
