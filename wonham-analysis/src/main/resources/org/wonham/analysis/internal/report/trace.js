// The zoomable trace. uPlot draws the axes and handles the cursor; the data are drawn here, a pixel
// column at a time from the extremes of its rows, so that an event one row long shows at any zoom.
(function () {
  "use strict";
  const data = JSON.parse(document.getElementById("trace-data").textContent);
  const element = (id) => document.getElementById(id);
  const FONT = getComputedStyle(document.body).fontFamily;
  const INK = "#1c2430", SOFT = "#566273", READING = "#a3aebb", GRID = "#edf0f3";
  const LANE = data.lanes > 6 ? 14 : 20, LANE_GAP = 3, AXIS = 76, FAN = 16;

  function bytes(base64) {
    const text = atob(base64), out = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) out[i] = text.charCodeAt(i);
    return out;
  }

  // Runs of equal values, as base-128 numbers: a length, then a value.
  function runs(base64, out) {
    const packed = bytes(base64);
    let at = 0, row = 0;
    const next = () => {
      let value = 0;
      for (let unit = 1; ; unit *= 128) {
        const byte = packed[at++];
        value += (byte & 127) * unit;
        if (byte < 128) return value;
      }
    };
    while (at < packed.length) {
      const length = next();
      out.fill(next(), row, row + length);
      row += length;
    }
    return out;
  }

  // Returns a function that combines any range of values in logarithmic time. NaN is skipped.
  function pyramid(values, combine, empty) {
    const tiers = [values];
    for (let below = values; below.length > FAN; below = tiers[tiers.length - 1]) {
      const tier = new Float64Array(Math.floor(below.length / FAN)).fill(empty);
      for (let i = 0; i < tier.length * FAN; i++) {
        const parent = Math.floor(i / FAN);
        tier[parent] = combine(tier[parent], below[i]);
      }
      tiers.push(tier);
    }
    return (from, to) => {
      let result = empty;
      for (let t = 0; from < to; t++, from /= FAN, to /= FAN) {
        const tier = tiers[t], top = t === tiers.length - 1;
        while (from < to && (top || from % FAN)) result = combine(result, tier[from++]);
        while (from < to && to % FAN) result = combine(result, tier[--to]);
      }
      return result;
    };
  }
  const least = (values) => pyramid(values, (a, b) => (b < a ? b : a), Infinity);
  const greatest = (values) => pyramid(values, (a, b) => (b > a ? b : a), -Infinity);

  const path = runs(data.path, new Uint32Array(data.rows));
  const present = pyramid(path.map((level) => (level < data.lanes ? 1 << level : 0)), (a, b) => a | b, 0);
  const times = data.times && new Float64Array(bytes(data.times).buffer);
  const lanes = data.probabilities.map((packed) => {
    const percent = runs(packed, new Uint8Array(data.rows));
    return { percent, most: greatest(percent), sum: pyramid(percent, (a, b) => a + b, 0) };
  });

  let sequence, column, plot;

  function useColumn(index) {
    const source = data.columns[index];
    const readings = Float64Array.from(
      new Float32Array(bytes(source.readings).buffer), (x) => source.offset + x * source.scale);
    const fitted = Float64Array.from(path, (level) => source.levels[level]);
    for (const { first, rows, levels } of data.sequences) {
      for (let row = first; levels && row < first + rows; row++) fitted[row] = levels[path[row]];
    }
    column = {
      name: source.name, levels: source.levels, readings, fitted,
      low: least(readings), high: greatest(readings), fitLow: least(fitted), fitHigh: greatest(fitted),
    };
  }

  const timeOf = (row) =>
    sequence.origin + (times ? times[row] : sequence.start + (row - sequence.first) * sequence.step);
  const end = () => sequence.first + sequence.rows;

  // The first row at or after a time.
  function rowAt(time) {
    let low = sequence.first, high = end();
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (timeOf(middle) < time) low = middle + 1; else high = middle;
    }
    return low;
  }

  function wholeSpan() {
    const first = timeOf(sequence.first), last = timeOf(end() - 1);
    return last > first ? [first, last] : [first - 1, last + 1];
  }

  function show(from, to) {
    const [first, last] = wholeSpan();
    const narrowest = Math.max((4 * (last - first)) / sequence.rows / (times ? 50 : 1), Math.abs(last) * 1e-13);
    const width = Math.min(last - first, Math.max(to - from, narrowest));
    const min = Math.max(first, Math.min((from + to - width) / 2, last - width));
    plot.setScale("x", { min, max: min + width });
  }

  function zoom(factor, about) {
    const { min, max } = plot.scales.x, centre = about === undefined ? (min + max) / 2 : about;
    show(centre - (centre - min) * factor, centre + (max - centre) * factor);
  }

  function pan(widths) {
    const { min, max } = plot.scales.x, shift = (max - min) * widths;
    show(min + shift, max + shift);
  }

  // Centres the next change of level, zooming in far enough to see its rows.
  function seekChange(direction) {
    const { min, max } = plot.scales.x, [first, last] = wholeSpan();
    const inView = sequence.change !== undefined && timeOf(sequence.change) >= min && timeOf(sequence.change) <= max;
    const edge = max - min >= (last - first) * 0.999 ? (direction > 0 ? min : max) : (min + max) / 2;
    let row = (inView ? sequence.change : rowAt(edge)) + direction;
    while (row > sequence.first && row < end() && path[row] === path[row - 1]) row += direction;
    if (row <= sequence.first || row >= end()) return;
    sequence.change = row;
    const half = Math.min(max - min, (400 * (last - first)) / sequence.rows) / 2;
    show(timeOf(row) - half, timeOf(row) + half);
  }

  function valueRange() {
    const from = sequence.first;
    const low = Math.min(column.low(from, end()), column.fitLow(from, end()));
    const high = Math.max(column.high(from, end()), column.fitHigh(from, end()));
    const margin = (high - low) * 0.05 || Math.abs(high) * 0.05 || 1;
    return [low - margin, high + margin];
  }

  const colour = (level) => (level < data.lanes ? data.levels[level].colour : INK);
  const laneTop = (level) => (6 + (data.lanes - 1 - level) * (LANE + LANE_GAP)) * devicePixelRatio;

  // Many rows a pixel. Each column takes in the row before it, which keeps the trace joined.
  function drawExtremes(u, y) {
    const ctx = u.ctx, { left, width } = u.bbox, { min, max } = u.scales.x, px = devicePixelRatio;
    const marks = [];
    let from = rowAt(min);
    for (let x = 0; x < width; x++) {
      const to = x + 1 >= width ? Math.min(end(), rowAt(max) + 1) : rowAt(min + ((x + 1) * (max - min)) / width);
      if (to === from) continue;
      const joined = Math.max(sequence.first, from - 1);
      const low = column.low(joined, to), high = column.high(joined, to);
      if (low <= high) {
        ctx.fillStyle = READING;
        ctx.fillRect(left + x, y(high), 1, Math.max(px, y(low) - y(high)));
      }
      const top = y(column.fitHigh(joined, to));
      ctx.fillStyle = INK;
      ctx.globalAlpha = data.lanes ? 0.35 : 1;
      ctx.fillRect(left + x, top, 1, Math.max(px, y(column.fitLow(joined, to)) - top));
      ctx.globalAlpha = 1;
      marks.push([x, present(from, to)]);
      lanes.forEach((lane, level) =>
        drawLane(ctx, level, left + x, 1, lane.sum(from, to) / (to - from), lane.most(from, to)));
      from = to;
    }
    for (const [x, levels] of marks) {
      for (let level = 0; level < data.lanes; level++) {
        if (!(levels & (1 << level))) continue;
        ctx.fillStyle = colour(level);
        ctx.fillRect(left + x - px, Math.round(y((sequence.levels || column.levels)[level]) - 1.5 * px), 1 + 2 * px, 3 * px);
      }
    }
  }

  function drawLane(ctx, level, x, width, mean, most) {
    if (most === 0) return;
    const height = LANE * devicePixelRatio, bottom = laneTop(level) + height;
    ctx.fillStyle = colour(level);
    ctx.globalAlpha = 0.45;
    ctx.fillRect(x, bottom, width, (-height * most) / 100);
    ctx.globalAlpha = 1;
    ctx.fillRect(x, bottom, width, (-height * mean) / 100);
  }

  // Few enough rows to draw each. A row's state reaches half-way to its neighbours.
  function drawRows(u, y, from, to) {
    const ctx = u.ctx, px = devicePixelRatio, x = (row) => u.valToPos(timeOf(row), "x", true);
    const border = (row) => Math.round((x(Math.max(row - 1, from)) + x(Math.min(row, to - 1))) / 2);
    const dots = to - from < u.bbox.width / (5 * px), missing = (row) => Number.isNaN(column.readings[row]);
    ctx.strokeStyle = READING;
    ctx.fillStyle = SOFT;
    ctx.lineWidth = px;
    ctx.lineJoin = "round";
    ctx.beginPath();
    for (let row = from; row < to; row++) {
      if (missing(row)) continue;
      const alone = row === from || missing(row - 1), height = y(column.readings[row]);
      if (alone) ctx.moveTo(x(row), height); else ctx.lineTo(x(row), height);
      if (dots || (alone && (row + 1 === to || missing(row + 1)))) {
        ctx.fillRect(x(row) - 1.5 * px, height - 1.5 * px, 3 * px, 3 * px);
      }
    }
    ctx.stroke();
    for (let row = from; row < to; row++) {
      const start = border(row), width = border(row + 1) - start, height = y(column.fitted[row]);
      if (row > from && path[row] !== path[row - 1]) {
        ctx.fillStyle = "rgba(28, 36, 48, 0.45)";
        ctx.fillRect(start, height, px, y(column.fitted[row - 1]) - height);
      }
      ctx.fillStyle = colour(path[row]);
      ctx.fillRect(start - px, Math.round(height - 1.5 * px), width + 2 * px, 3 * px);
      lanes.forEach((lane, level) =>
        drawLane(ctx, level, start, Math.max(1, width), lane.percent[row], lane.percent[row]));
    }
  }

  function draw(u) {
    const ctx = u.ctx, { left, top, width, height } = u.bbox, px = devicePixelRatio;
    const y = (value) => u.valToPos(value, "y", true);
    ctx.save();
    ctx.font = `${11.5 * px}px ${FONT}`;
    ctx.textAlign = "right";
    ctx.textBaseline = "middle";
    for (let level = 0; level < data.lanes; level++) {
      const name = data.levels[level].name;
      ctx.fillStyle = "#f4f6f8";
      ctx.fillRect(left, laneTop(level), width, LANE * px);
      ctx.fillStyle = SOFT;
      ctx.fillText(`P(${name.length > 9 ? name.slice(0, 8) + "…" : name})`,
        left - 8 * px, laneTop(level) + (LANE * px) / 2, (AXIS - 8) * px);
    }
    ctx.beginPath();
    ctx.rect(left, 0, width, top + height);
    ctx.clip();
    const from = Math.max(sequence.first, rowAt(u.scales.x.min) - 1), to = Math.min(end(), rowAt(u.scales.x.max) + 1);
    if (to - from > 3 * width) drawExtremes(u, y); else drawRows(u, y, from, to);
    ctx.restore();
  }

  const figures = (value, digits) => String(Number(value.toPrecision(digits))).replace(/^-/, "−");
  const tickLabels = (u, ticks, axis, space, step) =>
    ticks.map((tick) => figures(Math.abs(tick) < step / 1e6 ? 0 : tick, 14));

  function describeCursor(u) {
    const readout = element("readout");
    if (!(u.cursor.left >= 0)) {
      readout.textContent = "Drag to zoom in, double-click to see all. Ctrl + wheel zooms; Shift + wheel and the arrow keys pan.";
      return;
    }
    const time = u.posToVal(u.cursor.left, "x");
    let row = Math.min(rowAt(time), end() - 1);
    if (row > sequence.first && time - timeOf(row - 1) < timeOf(row) - time) row--;
    const level = path[row], reading = column.readings[row];
    readout.textContent = [
      data.dates
        ? new Date(timeOf(row) * 1000).toISOString().replace("T", " ").replace(/( 00:00:00)?\.000Z|Z/, "")
        : `${data.timeName} ${figures(timeOf(row), 13)}`,
      Number.isNaN(reading) ? "no reading"
        : `${column.name} ${data.symbols ? data.symbols[Math.round(reading)] : figures(reading, 6)}`,
      level < data.lanes
        ? `state ${data.levels[level].name}, probability ${lanes[level].percent[row]}%`
        : `level ${figures(column.fitted[row], 6)}`,
    ].join("  ·  ");
  }

  function axis(label, size) {
    return {
      label, size, labelSize: 20, stroke: SOFT, font: `12px ${FONT}`, labelFont: `12px ${FONT}`,
      grid: { stroke: GRID, width: 1 }, ticks: { stroke: GRID, width: 1, size: 5 },
    };
  }

  // Tick steps over the whole range of doubles that instruments use, from femtoamperes up.
  const STEPS = [];
  for (let power = -30; power <= 30; power++) for (const digit of [1, 2, 5]) STEPS.push(Number(`${digit}e${power}`));
  const evenTicks = (u, axisIndex, min, max, step) => {
    const ticks = [];
    for (let i = Math.ceil(min / step); i * step <= max && ticks.length < 100; i++) ticks.push(i * step);
    return ticks;
  };

  function build() {
    if (plot) plot.destroy();
    const numbers = { incrs: STEPS, splits: evenTicks, values: tickLabels };
    const day = "{YYYY}-{MM}-{DD}", below = "\n" + day;
    const dates = { values: [
      [365 * 86400, "{YYYY}", null, null, null, null, null, null, 1],
      [28 * 86400, "{MMM}", "\n{YYYY}", null, null, null, null, null, 1],
      [86400, "{D} {MMM}", "\n{YYYY}", null, null, null, null, null, 1],
      [60, "{HH}:{mm}", below, null, below, null, null, null, 1],
      [1, "{HH}:{mm}:{ss}", below, null, below, null, null, null, 1],
      [0.001, "{mm}:{ss}.{fff}", below + " {HH}h", null, below + " {HH}h", null, null, null, 1],
    ] };
    const symbols = data.symbols && {
      splits: () => data.symbols.map((symbol, i) => i), values: () => data.symbols.map((symbol) => symbol.slice(0, 7)),
    };
    const lanesHeight = 12 + data.lanes * (LANE + LANE_GAP);
    plot = new uPlot({
      width: element("plot").clientWidth, height: 310 + lanesHeight, padding: [lanesHeight, 22, 0, 0],
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { setScale: false }, bind: { dblclick: () => () => show(...wholeSpan()) } },
      tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC"),
      scales: { x: { time: data.dates }, y: { range: valueRange } },
      axes: [
        { ...axis(data.dates ? null : data.timeName, data.dates ? 44 : 26), space: 110, ...(data.dates ? dates : numbers) },
        { ...axis(column.name, AXIS - 20), space: 36, ...(symbols || numbers) },
      ],
      series: [{}, { paths: () => null, points: { show: false } }],
      hooks: {
        draw: [draw],
        setCursor: [describeCursor],
        setSelect: [(u) => {
          const { left, width } = u.select;
          if (width > 3) show(u.posToVal(left, "x"), u.posToVal(left + width, "x"));
          u.setSelect({ width: 0, height: 0 }, false);
        }],
      },
    }, [wholeSpan(), valueRange()], element("plot"));
    plot.over.addEventListener("wheel", (event) => {
      const sideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
      if (!sideways && !event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      if (sideways) pan((event.deltaX || event.deltaY) / 600);
      else zoom(Math.exp(Math.max(-50, Math.min(50, event.deltaY)) / 120), plot.posToVal(event.offsetX, "x"));
    }, { passive: false });
    describeCursor(plot);
  }

  function offer(id, names, choose) {
    const select = element(id);
    choose(0);
    if (names.length < 2) return;
    names.forEach((name) => select.add(new Option(name)));
    select.hidden = false;
    select.addEventListener("change", () => { choose(select.selectedIndex); build(); });
  }

  offer("sequence", data.sequences.map((each) => each.name), (index) => { sequence = data.sequences[index]; });
  offer("column", data.columns.map((each) => each.name), useColumn);
  build();

  const actions = {
    "zoom-in": () => zoom(0.5), "zoom-out": () => zoom(2), whole: () => show(...wholeSpan()),
    previous: () => seekChange(-1), next: () => seekChange(1),
  };
  for (const [id, action] of Object.entries(actions)) element(id).addEventListener("click", action);
  const keys = {
    ArrowLeft: () => pan(-0.2), ArrowRight: () => pan(0.2), Home: actions.whole,
    "+": actions["zoom-in"], "=": actions["zoom-in"], "-": actions["zoom-out"],
  };
  element("trace").addEventListener("keydown", (event) => {
    if (event.target.tagName === "SELECT" || event.ctrlKey || event.metaKey || event.altKey || !keys[event.key]) return;
    event.preventDefault();
    keys[event.key]();
  });
  new ResizeObserver(() => {
    const width = element("plot").clientWidth;
    if (width && width !== plot.width) plot.setSize({ width, height: plot.height });
  }).observe(element("plot"));
  Object.defineProperty(element("plot"), "chart", { get: () => plot });
})();
