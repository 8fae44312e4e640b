import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { SEARCH_SCRIPT } from '../../shared/results/html/search-script.ts';

/** A part of report.html, whose renderer has escaped every text of the user's. */
export function ReportPart({ html }: { readonly html: string }): JSX.Element {
  useEffect(() => {
    // A script in inserted markup does not run, so the report's search is started here.
    const script = Object.assign(document.createElement('script'), { textContent: SEARCH_SCRIPT });
    document.body.appendChild(script).remove();
  }, [html]);
  return <div dangerouslySetInnerHTML={{ __html: html }} />;
}
