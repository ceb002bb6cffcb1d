const policy = (directives: Record<string, string>): string =>
  Object.entries({ 'default-src': "'none'", ...directives })
    .map(([name, sources]) => `${name} ${sources}`)
    .join('; ');

/** In index.html, so it holds on any static host. The page runs no outside code and reaches no other host. */
export const PAGE_POLICY = policy({
  'script-src': "'self'",
  'worker-src': "'self'",
  'connect-src': "'self'",
  'manifest-src': "'self'",
  // CodeMirror writes its theme into a <style> element.
  'style-src': "'self' 'unsafe-inline'",
  'img-src': "'self' blob: data:",
  'media-src': 'blob:',
  'base-uri': "'none'",
  'form-action': "'none'",
});

/** A worker takes its policy from its own script's headers. Plugins load from blobs; metadata hosts are the user's choice. */
export const WORKER_POLICY = policy({
  'script-src': "'self' blob: 'wasm-unsafe-eval'",
  'worker-src': "'self'",
  'connect-src': "'self' https: http:",
});
