// Home Assistant may replace the registry of custom elements while it loads, and what was defined before is then lost.
customElements.whenDefined("home-assistant").then(async () => {
  if (!customElements.get("lowtide-card")) await import("./register");
});
