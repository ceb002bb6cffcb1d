import { defineConfig, type Plugin } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { ffmpeg } from './scripts/vite-ffmpeg.js';
import { python } from './scripts/vite-python.js';
import { PAGE_POLICY } from './src/hosts/browser/security-policy.js';

const securityPolicy: Plugin = {
  name: 'security-policy',
  apply: 'build',
  transformIndexHtml: (html) =>
    html.replace(/<meta charset.*>/, `$&\n    <meta http-equiv="Content-Security-Policy" content="${PAGE_POLICY}" />`),
};

const installable = VitePWA({
  registerType: 'prompt',
  injectRegister: false,
  manifest: {
    name: 'Chard',
    short_name: 'Chard',
    description: 'Search, tag and organize your music folder. Your files stay on your device.',
    theme_color: '#12261d',
    background_color: '#12261d',
    icons: [
      { src: 'icon.svg', sizes: 'any', type: 'image/svg+xml' },
      { src: 'icon-192.png', sizes: '192x192', type: 'image/png' },
      { src: 'icon-512.png', sizes: '512x512', type: 'image/png' },
    ],
  },
  workbox: {
    globPatterns: ['index.html', 'assets/**', 'ffmpeg-*/*.txt'],
    clientsClaim: true,
    navigateFallback: null,
    ignoreURLParametersMatching: [/./],
    maximumFileSizeToCacheInBytes: 8 * 2 ** 20,
    // Python is 13 MB that most libraries never need: it is kept from its first use on.
    runtimeCaching: [
      {
        urlPattern: ({ sameOrigin, url }) => sameOrigin && /\/python[^/]*\/[^/]+\.\w+$/.test(url.pathname),
        handler: 'CacheFirst',
        options: { cacheName: 'chard-python' },
      },
    ],
  },
});

export default defineConfig({
  base: './',
  cacheDir: '.cache/vite',
  plugins: [securityPolicy, python(), ffmpeg(), installable],
  worker: { format: 'es' },
  build: {
    outDir: 'dist/app',
    target: 'es2023',
    cssTarget: ['chrome123', 'firefox128', 'safari17.5'],
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
  },
});
