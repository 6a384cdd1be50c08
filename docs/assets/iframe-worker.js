// The search runs in a web worker, which a browser refuses to a page that is opened as a file.
// There a hidden frame runs the worker's script instead. The theme would fetch such a stand-in
// from the network, unless the site has a script of this name.
if (location.protocol === "file:") {
  window.Worker = class extends EventTarget {
    constructor(script) {
      super();
      const frame = document.createElement("iframe");
      frame.hidden = true;
      document.body.append(frame);
      this.scope = frame.contentWindow;
      this.scope.postMessage = (data) => this.dispatchEvent(new MessageEvent("message", { data }));
      const loader = frame.contentDocument.createElement("script");
      this.loaded = new Promise((resolve) => (loader.onload = resolve));
      loader.src = script;
      frame.contentDocument.head.append(loader);
    }

    postMessage(data) {
      this.loaded.then(() => this.scope.dispatchEvent(new MessageEvent("message", { data })));
    }
  };
}
