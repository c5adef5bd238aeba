// Emscripten's way to let the C call the page: see web_progress in web.h.
/* global mergeInto, LibraryManager, Module */
mergeInto(LibraryManager.library, {
  web_progress: function (share) {
    Module.onProgress(share);
  },
});
