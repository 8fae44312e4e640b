/** Filters the tables of a section by its search box. It reads the page's text and writes none of it back as markup. */
export const SEARCH_SCRIPT = `
for (const box of document.querySelectorAll('.search')) {
  const rows = [...box.parentNode.querySelectorAll('tbody tr')];
  const texts = rows.map((row) => [...row.cells].map((cell) => cell.textContent).join(' ').toLowerCase());
  box.hidden = false;
  box.oninput = ({ target }) => {
    const words = target.value.toLowerCase().split(' ').filter(Boolean);
    rows.forEach((row, index) => { row.hidden = !words.every((word) => texts[index].includes(word)); });
    const found = rows.filter((row) => !row.hidden).length;
    box.lastChild.textContent = words.length > 0 ? found + ' of the ' + rows.length + ' rows shown here' : '';
  };
}`;

/** The page's policy allows this script and no other. A test keeps the hash right. */
export const SEARCH_SCRIPT_HASH = 'sha256-nPwz1+Zwclz/ZuK/+7JZ0xEJ4GLPXRhHCObI7KWsvPg=';
