/** Blue and orange stay apart in every common colour blindness; what is late is also hatched, for print. */
export const STYLE = `
:root{--ink:#17212b;--soft:#55616e;--rule:#d9dee4;--blue:#1f5fa8;--orange:#b84a00}
*{box-sizing:border-box;print-color-adjust:exact}
body{margin:0 auto;max-width:1080px;padding:28px 24px;font:15px/1.45 system-ui,sans-serif;color:var(--ink);background:#fff;overflow-wrap:break-word}
[hidden]{display:none!important}
.long,.source,.facts dd,h3{overflow-wrap:anywhere}
a{color:var(--blue)}
code{font-size:.92em;background:#f1f3f6;border-radius:3px;padding:0 3px}
nav{display:flex;flex-wrap:wrap;gap:4px 16px;margin:14px 0 0;font-size:14px}
.advice,.warned{border-left:4px solid var(--blue);background:#f2f6fb;padding:6px 12px;margin:12px 0}
.warned{border-color:var(--orange);background:#fdf4ec}
.search input{font:inherit;width:min(100%,22em);padding:5px 10px;border:1px solid var(--soft);border-radius:6px}
.search output{color:var(--soft);font-size:13px}
h1{font-size:30px;line-height:1.2;margin:2px 0 6px}
h2{font-size:19px;margin:32px 0 6px;break-after:avoid}
h3{font-size:14px;margin:12px 0 4px}
h3 span{font-weight:400}
p{margin:6px 0}
.note,.source,h3 span,dt,th{color:var(--soft)}
.note{font-size:13px}
h2+.note,.legend{break-after:avoid}
.tiles{display:grid;grid-template-columns:repeat(auto-fit,minmax(150px,1fr));gap:10px;margin:18px 0 0;font-size:13px}
.tiles div{border:1px solid var(--rule);border-radius:8px;padding:10px 14px}
.tiles b{display:block;font-size:19px}
dd{margin:0}
.facts{display:grid;grid-template-columns:9em 1fr;gap:4px 12px;font-size:14px}
table{width:100%;border-collapse:collapse;font-size:14px;margin:8px 0;font-variant-numeric:tabular-nums}
th,td{text-align:left;vertical-align:top;padding:5px 14px 5px 0;border-bottom:1px solid var(--rule)}
th{font-size:12px;vertical-align:bottom}
.n{text-align:right}
td.n,td.whole,b.whole{white-space:nowrap}
td em{color:var(--orange);font-style:normal;font-weight:700}
td small{display:block;color:var(--soft);font-size:12px}
.n+:not(.n){padding-left:14px}
tr,figure{break-inside:avoid}
figure{margin:0}
.panels{display:grid;grid-template-columns:repeat(auto-fit,minmax(290px,1fr));gap:4px 28px}
.plot{display:block;font-size:11px;fill:var(--soft)}
svg svg,.plot{overflow:visible}
.patterns{position:absolute;height:0;width:0}
.legend{display:flex;flex-wrap:wrap;gap:2px 18px;font-size:13px;color:var(--soft)}
.legend svg{width:18px;height:12px;margin-right:6px}
.panels .plot{margin:10px 0 0 44px;width:calc(100% - 50px)}
.panels h3 span{display:block;font-size:13px}
.gantt .plot{margin-left:100px;width:calc(100% - 106px)}
.gantt g text{text-anchor:end}
.late-row text{fill:var(--orange);font-weight:700}
.on-time{fill:var(--blue)}
.late{fill:url(#hatch);stroke:var(--orange)}
.closed{fill:#e9ecf0;fill-opacity:.85;pointer-events:none}
.grid{stroke:var(--rule)}
.due{stroke:var(--ink);stroke-width:6;stroke-linecap:round}
.range{stroke:var(--ink);stroke-width:3;stroke-linecap:round}
.release{stroke:var(--ink);stroke-width:2}
.slack{stroke:#8fa9c7;stroke-dasharray:1 2}
.delay{stroke:var(--orange)}
.curve,.capacity{fill:none;stroke:var(--blue);stroke-width:2;vector-effect:non-scaling-stroke}
.capacity{stroke:var(--ink);stroke-width:1.5;stroke-dasharray:5 4}
.excess{fill:#f0a35e}
.dot,.chosen{stroke:var(--blue);stroke-width:7;stroke-linecap:round;vector-effect:non-scaling-stroke}
.chosen{stroke:var(--orange);stroke-width:12}
@media screen and (max-width:640px){
body{padding:16px 14px}
h1{font-size:24px}
.tiles b{font-size:17px}
.wide,.extra{display:none}
.compact{font-size:12px}
.compact td,.compact th,.compact .n+:not(.n){padding-left:3px;padding-right:3px}
.compact td.whole{white-space:normal}
.cards thead{position:absolute;clip-path:inset(50%);width:1px;overflow:hidden}
.cards tr{display:block;padding:8px 0;border-bottom:1px solid var(--rule)}
.cards td,.cards .n+td:not(.n){white-space:normal;display:grid;grid-template-columns:8.5em 1fr;text-align:left;border:0;padding:0}
.cards td:empty{display:none}
.cards td>*{grid-column:2}
.cards td:before{content:attr(data-label);color:var(--soft)}
}
@media print{body{padding:0}table,.facts{font-size:11px}.tiles b{font-size:16px}.wide,nav,.search{display:none}
th,td{padding:3px 8px 3px 0}th,td small{font-size:10px}td.whole{white-space:normal}
.run table{font-size:9.5px;line-height:1.25}.run td{padding-right:6px}
#run-lists{break-before:page}.run h3{break-after:avoid}.run.own-page+.run.own-page{break-before:page}}
@page{margin:14mm}`;
