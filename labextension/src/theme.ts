/** Gives a dashboard JupyterLab's theme. Reloading it with `?theme=` would lose the reader's settings. */

/** Copy the theme now, and again when Voilà, which starts late, applies its own. */
export function followTheme(target: Document): void {
  copyTheme(target);
  new MutationObserver(() => {
    if (target.body.dataset.jpThemeName !== document.body.dataset.jpThemeName) {
      copyTheme(target);
    }
  }).observe(target.body, { attributeFilter: ['data-jp-theme-name'] });
}

export function copyTheme(target: Document): void {
  const { jpThemeName, jpThemeLight } = document.body.dataset;
  if (!jpThemeName || !target.body) {
    return;
  }
  const isDark = jpThemeLight === 'false';
  Object.assign(target.body.dataset, { jpThemeName, jpThemeLight });
  target.body.classList.toggle('theme-dark', isDark);
  target.body.classList.toggle('theme-light', !isDark);

  // As inline values, they outrank Voilà's theme whenever that arrives.
  const { style } = target.documentElement;
  const values = getComputedStyle(document.documentElement);
  for (const name of themeVariables()) {
    style.setProperty(name, values.getPropertyValue(name));
  }
  style.colorScheme = isDark ? 'dark' : 'light';
}

function themeVariables(): string[] {
  return Array.from(document.querySelectorAll<HTMLLinkElement>('link[href*="/api/themes/"]'))
    .flatMap(link => Array.from(link.sheet?.cssRules ?? []))
    .flatMap(rule => (rule instanceof CSSStyleRule ? Array.from(rule.style) : []))
    .filter(name => name.startsWith('--jp-'));
}
