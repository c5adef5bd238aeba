// What the C calls of the page, in Emscripten's form.
/* global mergeInto, LibraryManager, Module */
mergeInto(LibraryManager.library, {
  web_progress: function (share) {
    Module.onProgress(share);
  },
  // There is no ffmpeg to start.
  posix_spawnp: function () {
    const ENOENT = 44;
    return ENOENT;
  },
});
