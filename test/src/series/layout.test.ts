import { describe, expect, test } from 'vitest';
import { isoDay, lines, range, read, refusal } from './support.js';

const VALUES = [1.5, 2.25, -3.5];
const BODY = VALUES.map((x, i) => `${isoDay(i)},${x}`);

describe('layout', () => {
  test.each([
    ['no header', lines(BODY)],
    ['a title and no header', lines('Daily values', BODY)],
    ['details above', lines('Source,Bank', 'Exported,2024-01-31', 'Rows,3', '', 'date,y', BODY)],
    ['a date as the title', lines('2024-01-31', 'date,y', BODY)],
    ['units below', lines('date,y', 'yyyy-mm-dd,(%)', BODY)],
    ['comments', lines('# made today', 'date,y', BODY[0], '# a, "b', BODY.slice(1))],
    ['a total', lines('date,y', BODY, 'Total,0.25')],
    ['remarks', lines('date,y', BODY, '', 'Source: a bank, its partners, and others', '© 2024')],
    [
      'sentences as labels',
      lines(
        'event,y',
        VALUES.map((x) => `one more big event,${x}`),
        'Total,1',
      ),
    ],
    [
      'a total return',
      lines(
        'date,y,kind',
        BODY.map((row) => `${row.replace(/-(\d\d)-/, '$1')},total`),
      ),
    ],
    ['a number as a name', lines('date,7203', BODY)],
    [
      'empty columns',
      lines(
        ',date,,y,',
        BODY.map((row) => `,${row.replace(',', ',,')},`),
      ),
    ],
    [
      'a trailing separator on the rows only',
      lines(
        'date,y',
        BODY.map((row) => `${row},`),
      ),
    ],
    ['a pandas series', lines(',0', BODY)],
    [
      'an unnamed index',
      lines(
        ',y',
        VALUES.map((x, i) => `${3 * i},${x}`),
      ),
    ],
    [
      'an index and dates',
      lines(
        '"",date,y',
        BODY.map((row, i) => `"${i + 1}",${row}`),
      ),
    ],
    [
      'a counter',
      lines(
        't,y',
        VALUES.map((x, i) => `${i + 1},${x}`),
      ),
    ],
    ['a counter and no header', lines(VALUES.map((x, i) => `${i + 1},${x}`))],
    [
      'R row names',
      lines(
        '"y"',
        VALUES.map((x, i) => `"${i + 1}" ${x}`),
      ),
    ],
    [
      'aligned text',
      lines(
        '  date \t y',
        BODY.map((row) => ` ${row.replace(',', '    ')} `),
      ),
    ],
    [
      'a Markdown table',
      lines(
        '|date|y|',
        '|--|--|',
        BODY.map((row) => `|${row.replace(',', '|')}|`),
      ),
    ],
    ['bracketed names', lines('[Date],[Close]', BODY)],
    [
      'a cell of several lines',
      lines(
        'date,y,text',
        BODY.map((row) => `${row},"a\nb; ""c"""`),
      ),
    ],
    ['one column', lines('closing price', VALUES)],
    ['one column under a separator hint', lines('sep=,', 'y', VALUES)],
    ['one column and no header', lines(VALUES)],
    ['one column under a title', lines('Prices, daily', '', 'y', VALUES)],
    ['one column of decimal commas', lines('y', '1,5', '2,25', '-3,5')],
  ])('finds the values with %s', async (_, content) => {
    expect((await read(content)).values).toEqual(VALUES);
  });

  test('finds names in a comment, and under stacked headings', async () => {
    expect((await read(lines('# date,rv', BODY))).name).toBe('rv');
    const stacked = lines(
      'Price,Close,Close',
      'Ticker,SPY,QQQ',
      'Date,,',
      BODY.map((row) => `${row},7`),
    );
    expect((await read(stacked, { column: 'close spy' })).values).toEqual(VALUES);
  });

  test('matches names in any case, or by position', async () => {
    const content = lines(
      'Date,Adj Close,x,x',
      BODY.map((row) => `${row},7,8`),
    );
    expect((await read(content, { column: 'adj_close' })).values).toEqual(VALUES);
    expect((await read(content, { column: '4' })).source.column).toBe('4');
    expect(await refusal(read(content))).toMatch(/Adj Close, x, x.*--column/);
    expect(await refusal(read(content, { column: 'x' }))).toMatch(/Columns 3 and 4/);
    expect(await refusal(read(content, { column: 'adj clsoe' }))).toMatch(
      /Did you mean "Adj Close"/,
    );
  });

  test.each([
    ['the first row', lines('date,y', `${isoDay(9)},oops`, BODY), /Row 2 has "oops"/],
    ['the first row with no header', lines(`${isoDay(9)},oops`, BODY), /Row 1 has "oops"/],
    ['the last row', lines('date,y', BODY, `${isoDay(9)},not yet known`), /Row 5 has "not yet/],
    ['the first row of one column', lines('y', 'oops', VALUES), /Row 2 has "oops"/],
    ['the second row with no header', lines('1', 'oops', VALUES), /Row 2 has "oops"/],
    ['the last row of one column', lines('y', VALUES, 'oops'), /Row 5 has "oops"/],
    ['a stray separator', lines('date,y', BODY, `${isoDay(9)},1,234.5`), /Row 5 has 3 cells/],
    [
      'unquoted decimal commas',
      lines(
        'date,y',
        BODY.map((x) => x.replace('.', ',')),
      ),
      /Row 2 has 3 cells/,
    ],
    ['an open quote', lines('date,y', BODY, '"a', BODY), /Row 5 opens a quote/],
    ['nothing', '\n \n', /empty/],
    ['only a header', 'date,y\n', /no rows of data/],
  ])('names a fault in %s', async (_, content, message) => {
    expect(await refusal(read(content))).toMatch(message);
  });

  test('does not take a rising series for years', async () => {
    expect(await refusal(read(lines('gdp,y', '1500,1', '1600,2', '1700,4')))).toMatch(/gdp, y/);
  });

  test('finds a column that starts long after the others', async () => {
    const rows = range(400, (i) => `${isoDay(i)},${i},${i < 397 ? '' : VALUES[i - 397]}`);
    expect((await read(lines('date,a,b', rows), { column: 'b' })).values).toEqual(VALUES);
  });
});

describe('numbers', () => {
  const column = (cells, options, separator = ';') =>
    read(
      lines(
        `date${separator}y`,
        cells.map((cell, i) => `${isoDay(i)}${separator}"${cell}"`),
      ),
      options,
    );

  test.each([
    [
      ['1,234.5', '12,34,567.5', "1'234"],
      [1234.5, 1234567.5, 1234],
    ],
    [
      ['1.234,5', '1\u202f234,5', '1,5E-3', '1.234'],
      [1234.5, 1234.5, 0.0015, 1234],
    ],
    [
      ['−1.5', '(2.5)', '3.5-', '$4.50', '-€5', '50%', '１.５'],
      [-1.5, -2.5, -3.5, 4.5, -5, 0.5, 1.5],
    ],
    [
      ['1,234', '2,345'],
      [1.234, 2.345],
    ],
    [
      ['1.234', '2.345'],
      [1.234, 2.345],
    ],
    [
      ['987', '1.234'],
      [987, 1234],
    ],
  ])('reads %j', async (cells, expected) => {
    expect((await column(cells)).values).toEqual(expected);
  });

  test('says how it read a doubtful mark, or asks', async () => {
    expect((await column(['1,234', '2,345'])).notes.join()).toMatch(
      /"1,234".* as 1.234.*--decimal/,
    );
    expect(await refusal(column(['1,234', '2,345'], {}, ','))).toMatch(/--decimal/);
    expect((await column(['1,234'], { decimal: 'point' }, ',')).values).toEqual([1234]);
    expect((await read(lines('a;b', '1.234;0,5', '2.345;0,25'), { column: 'a' })).values).toEqual([
      1234, 2345,
    ]);
  });

  test.each([
    '0x10',
    '1.2.3',
    '12abc',
    '1e',
    '2,5',
    '1.5²',
    '#DIV/0!',
    'Infinity',
    '-inf',
    '1e999',
  ])('refuses %s by its row', async (cell) => {
    expect(await refusal(column(['1.5', '2.5', cell, '3.5']))).toContain(`Row 4 has "${cell}"`);
  });

  test('drops and counts missing values, in the columns in use only', async () => {
    const rows = ['', 'NA', '.', 'null', '#N/A', '1', '2'].map(
      (cell, i) => `${cell},${isoDay(i)},${i < 6 ? 'NA' : 3}`,
    );
    const content = lines('y,date,ret', rows);
    const series = await read(content, { column: 'y' });
    expect(series.values).toEqual([1, 2]);
    expect(series.notes).toEqual(['Dropped 5 rows with a missing value in "y".']);
    expect((await read(content, { returns: 'ret' })).dates).toEqual([isoDay(6)]);
    expect((await read(lines('y', 'NA', '1', '#N/A', '2'))).notes.join()).toMatch(/Dropped 2 rows/);
  });
});
