import { readFileSync } from 'node:fs';
import { readRealized } from 'breakwise';
import { expect, test } from 'vitest';
import { sharedData } from '../../support/cli.js';
import { expectMeasures, plainMeasures, plainSample } from './plain.js';

const timezone = 'America/New_York';
const inNewYork = new Intl.DateTimeFormat('sv-SE', {
  timeZone: timezone,
  dateStyle: 'short',
  timeStyle: 'medium',
});

/** Each day's ticks from 09:30 to 16:00 in New York. */
function sessions(name) {
  const days = {};
  for (const line of readFileSync(sharedData(name), 'utf8').trim().split('\n').slice(1)) {
    const [stamp, price] = line.split(',');
    const [date, time] = (stamp.includes('+') ? inNewYork.format(new Date(stamp)) : stamp).split(
      ' ',
    );
    const second = time.split(':').reduce((total, part) => 60 * total + Number(part), 0);
    if (second >= 9.5 * 3600 && second <= 16 * 3600)
      (days[date] ??= []).push({ second, price: Number(price) });
  }
  return days;
}

test.each([
  ['spy-1min.csv', '1min', 60],
  ['spy-1min.csv', '5min', 300],
  ['spy-5min-utc.csv', '5min', 300],
  ['ticks.csv', '15s', 15],
  ['ticks.csv', '5min', 300],
])('each measure of %s at %s equals its plain formula', async (name, every, seconds) => {
  const expected = sessions(name);
  const { days } = await readRealized(sharedData(name), {
    every,
    session: '09:30-16:00',
    timezone,
  });
  expect(days.map(({ date }) => date)).toEqual(Object.keys(expected));
  for (const day of days)
    expectMeasures(day, plainMeasures(plainSample(expected[day.date], seconds)));
});

test('finds the early closes', async () => {
  const { shortDays } = await readRealized(sharedData('spy-1min.csv'));
  expect(shortDays.map(({ date }) => date)).toEqual(['2025-11-28', '2025-12-24']);
});
