// @ts-check
// The theme follows the system, unless the reader has chosen one.
import { byId } from "./dom.js";

const themes = ["system", "light", "dark"], key = "sanguine-theme";

/** @param {() => void} changed */
export function offerThemes(changed) {
  let theme = "system";
  /** @param {string} chosen */
  const use = (chosen) => {
    theme = themes.includes(chosen) ? chosen : "system";
    document.documentElement.style.colorScheme = theme === "system" ? "" : theme;
    byId("theme").textContent = `Theme: ${theme}`;
    changed();
  };
  use(stored((storage) => storage.getItem(key)) ?? theme);
  byId("theme").addEventListener("click", () => {
    use(themes[(themes.indexOf(theme) + 1) % themes.length]);
    stored((storage) => storage.setItem(key, theme));
  });
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", changed);
}

/** A browser may refuse storage, and then the choice lasts as long as the page. @template T @param {(storage: Storage) => T} use */
function stored(use) {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}
