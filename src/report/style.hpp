#pragma once

namespace seawall::report {

inline constexpr const char* style = R"(
:root { color-scheme: light dark; --ink: #1c2733; --soft: #566574; --line: #d9e0e7; --page: #fff; --panel: #f2f6f9;
  --guarantee: #b8480f; --bound: #1667a8; --green: #1c7c54; --violet: #8347ad; --gold: #937000; }
@media (prefers-color-scheme: dark) { :root { --ink: #e3e9ef; --soft: #a0aebb; --line: #34414d; --page: #141b22;
  --panel: #1d2731; --guarantee: #f29a63; --bound: #6db4ee; --green: #5fcf9a; --violet: #c79bea; --gold: #e0c050; } }
body { margin: 0 auto; padding: 1.5rem 1rem 3rem; max-width: 56rem; font: 16px/1.5 system-ui, sans-serif;
  color: var(--ink); background: var(--page); overflow-wrap: anywhere; }
.title { margin: 0 0 .8rem; font-size: 1.8rem; font-weight: 700; line-height: 1.2; }
h1 { margin: .3rem 0 .6rem; font-size: 1.3rem; line-height: 1.3; }
h2 { margin: 2rem 0 .5rem; font-size: 1.15rem; }
h3 { margin: 1rem 0 .3rem; font-size: 1rem; }
header { padding: 1rem 1.2rem; border-radius: .5rem; background: var(--panel); }
footer { margin-top: 2rem; font-size: .85rem; }
p { margin: .3rem 0; }
.soft, th, summary, .family, .range { color: var(--soft); }
table { border-collapse: collapse; min-width: min(100%, 24rem); }
.charts + table { margin-top: .8rem; }
.charts table { min-width: 100%; }
table.ranges, table.reasons { width: 100%; }
.share { width: 30%; padding-right: 0; }
th { font-size: .85rem; font-weight: 500; text-align: left; }
th, td { padding: .25rem .8rem .25rem 0; border-bottom: 1px solid var(--line); }
th.n, .n { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
.ranges td:last-child { width: 55%; padding-right: 0; }
.unproven { margin: .6rem 0; padding-left: .7rem; border-left: 3px dashed var(--soft); }
.total { font-weight: 600; }
.name { color: var(--ink); unicode-bidi: isolate; white-space: pre-wrap; }
summary { cursor: pointer; }
summary, .family { margin: 0; padding: .3rem 0; }
.family { padding-left: 1.05rem; }
details table { margin-bottom: .8rem; }
.range { display: grid; grid-template-columns: minmax(2.2em, 18%) 1fr minmax(2.2em, 18%); gap: .4rem; align-items: center;
  font-size: .8rem; }
.range span:first-child { text-align: right; }
.bar { height: .55rem; border-radius: .3rem; background: var(--line); }
.bar i { display: block; height: 100%; border-radius: .3rem; background: var(--guarantee); }
.charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 20rem), 1fr)); gap: 1rem; }
svg text { font-size: 13px; fill: var(--soft); }
svg path { fill: none; stroke: currentColor; stroke-width: 2; }
svg circle { fill: currentColor; }
svg .grid { stroke: var(--line); stroke-width: 1; }
svg .bound path { stroke-dasharray: 6 4; }
.guarantee { color: var(--guarantee); }
.bound { color: var(--bound); }
.line0, .robust, .inside { color: var(--bound); }
.line1, .nominal, .failed { color: var(--guarantee); }
.line2 { color: var(--green); }
.line3 { color: var(--violet); }
.line4, .outside { color: var(--gold); }
.line5, .band { color: var(--soft); }
svg .nominal path { stroke-dasharray: 6 4; }
svg .band path { fill: currentColor; fill-opacity: .18; stroke: none; }
svg .dots path { stroke-linecap: round; stroke-width: 6; }
svg .dots.many path { stroke-width: 2.5; stroke-opacity: .6; }
svg rect { fill: currentColor; }
figure { margin: 0 0 .6rem; max-width: 28rem; }
figure .legend { font-size: .85rem; }
.charts figure { display: flex; flex-direction: column; justify-content: end; }
.legend > span { display: inline-block; margin-right: 1rem; }
.legend > span::before { content: ""; display: inline-block; width: 1.6rem; margin-right: .4rem; border-top: 2px solid;
  vertical-align: middle; }
.legend .bound::before, .legend .nominal::before { border-top-style: dashed; }
.legend .band::before { border-top-width: .7rem; opacity: .25; }
.legend .dots::before { width: 0; border: .25rem solid; border-radius: 50%; }
.legend .failed::before { width: 2px; border-top-width: .7rem; }
)";

}  // namespace seawall::report
