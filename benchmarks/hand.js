// A hand on a slider of the page. It runs in the page, so that no driver's latency is measured.
() => {
  const handleOf = (key) => {
    const within = key ? `.rw-control:has([data-key="${key}"])` : "";
    return [...document.querySelectorAll(`${within} [role=slider]`)].find((each) => each.offsetParent);
  };
  let handle = handleOf();
  const headline = document.querySelector(".rw-headline");
  const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const everything = { childList: true, subtree: true };
  const figure = () => (headline.querySelector(".rw-figure") ?? headline).textContent;
  const checking = () => !!document.querySelector(".rw-progress div div");
  const until = async (holds, limit) => {
    for (const start = performance.now(); !holds() && performance.now() - start < limit; ) await sleep(2);
    return holds();
  };
  const calm = async (limit = 20000) => {
    await sleep(400);
    await until(() => !checking(), limit);
    await sleep(100);
  };

  let presses = 0;
  const press = () =>
    new Promise((resolve, reject) => {
      setTimeout(() => reject(new Error(`The key did not move the headline: ${handle.ariaLabel}`)), 30000);
      const [before, start] = [figure(), performance.now()];
      const observer = new MutationObserver(() => {
        if (figure() === before) return;
        observer.disconnect();
        resolve(performance.now() - start);
      });
      observer.observe(headline, everything);
      const key = presses++ % 2 ? "PageDown" : "PageUp";
      handle.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    });

  window.hand = {
    // Take the slider with this key, or the first, once the page is calm. Slow work pauses for a key anyway.
    async take(key, rises) {
      await calm(2000);
      await until(() => (handle = handleOf(key)), 30000);
      presses = rises ? 0 : 1;
    },

    // Milliseconds from each key press to the new headline, at a pace at which no slow work starts.
    async steps(count) {
      const times = [];
      while (times.length < count) {
        times.push(await press());
        await new Promise(requestAnimationFrame);
        await sleep(70);
      }
      return times;
    },

    // Milliseconds from each key press to the new headline: at rest, or while the check is running.
    async keys(count, duringCheck) {
      const times = [];
      for (let tries = 0; times.length < count && tries < 3 * Math.min(count, times.length + 1); tries++) {
        if (!duringCheck) await calm();
        const counts = !duringCheck || (await until(checking, 1000));
        const time = await press();
        if (counts) times.push(time);
        await until(() => !checking(), duringCheck ? 200 : 0);
      }
      return times;
    },

    // Updates a second of the headline and of the plots, in a drag that begins while the check is running.
    async drag(seconds) {
      await press();
      await until(checking, 1000);
      const counts = { headline: 0, plots: 0 };
      let plotsChanged = false;
      const moved = ({ target, attributeName, oldValue }) => target.getAttribute(attributeName) !== oldValue;
      const observers = [
        new MutationObserver(() => counts.headline++),
        new MutationObserver((changes) => (plotsChanged ||= changes.some(moved))),
      ];
      observers[0].observe(headline, everything);
      for (const plot of document.querySelectorAll(".bqplot")) {
        observers[1].observe(plot, { subtree: true, attributeOldValue: true, attributeFilter: ["d", "transform"] });
      }
      const track = handle.closest(".noUi-target").getBoundingClientRect();
      const grip = handle.getBoundingClientRect();
      const [clientY, home] = [grip.y + grip.height / 2, grip.x + grip.width / 2];
      const send = (action, clientX) => {
        const init = { bubbles: true, cancelable: true, buttons: 1, clientX, clientY };
        for (const device of ["pointer", "mouse"]) handle.dispatchEvent(new MouseEvent(device + action, init));
      };
      send("down", home);
      const start = performance.now();
      // To and fro at an even speed, with one move for each frame that the browser paints.
      for (let now = start; now - start < 1000 * seconds; now = performance.now()) {
        const phase = ((now - start) / 1600 + 0.25) % 1;
        send("move", track.x + track.width * (0.2 + 1.2 * Math.min(phase, 1 - phase)));
        await new Promise(requestAnimationFrame);
        counts.plots += plotsChanged;
        plotsChanged = false;
      }
      observers.forEach((observer) => observer.disconnect());
      send("up", home);
      return { headline: counts.headline / seconds, plots: counts.plots / seconds };
    },
  };
}
