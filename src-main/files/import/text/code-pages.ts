/**
 * Guesses the encoding of text that is not UTF-8. A data file has a dozen words, too few for statistics on letters,
 * so the alphabetic code pages are told apart by spellings that only one of them makes sense of.
 */
const SAMPLE = 65_536

/** The patterns are over single bytes, and each comment gives them in the code page that they stand for. */
const DOS_WESTERN = /[\x81\x8d\x8f\x90\x9d]|[a-z][\x84\x94][a-z]|\xf8C/
const CENTRAL_EUROPEAN = [
  // ł, ą, ż, ź, ľ or ť beside letters, where Western has ³, ¹, ¿, Ÿ, ¾ or nothing.
  /[a-z\xe0-\xff][\xb3\xb9\xbf\x9f\xbe\x9d][a-z\xe0-\xff]|[a-z]{2}[\xb9\x9d]|^[\xb3\xa3\xaf][a-z]{2}/i,
  // š, ž, ý, ś not as in "cœur", and ő or ű with another long vowel.
  /[a-z][\x9a\x9e\xfd]|[\x8a\x8e\x9a\x9e][a-z]{2}|[\x8c\x9c](?![ui])[a-z\xe0-\xff]/,
  // ě and ů inside a word, where Italian has ì and ù only at the end; Č at its start; ř with í, á or ě.
  /[\xec\xf9][a-z\xe0-\xff]|^\xc8[a-z\xe0-\xff]{2}|\xf8.*[\xed\xe1\xec]|[\xed\xe1\xec].*\xf8|\xe8.*[\xed\xe1]/,
  // ę in a word with a letter that French and Portuguese hardly use.
  /\xea.*[kwz]|[kwz].*\xea|[aeiouy]\xf1(?![aeiou\xe1\xe9\xed\xf3])/
]
/** Letters that stand alone in Western text: à, è, é, å, Å, Ø, ß, × and ÷. */
const WESTERN_ALONE = /^[\xe0\xe8\xe9\xe5\xc5\xd8\xf8\xdf\xd7\xf7]$/
/** The lower-case vowels of Russian. */
const CYRILLIC_VOWEL = /[\xe0\xe5\xe8\xee\xf3\xfb\xfd\xfe\xff]/g

/** The characters of the usual names of quantities. */
const CHINESE_NAMES =
  /[时间电压流阻容温度湿波长强光角频率数据值量测试验实序号次位置距离质力速磁场能道计样品浓吸收透射相幅功秒分米伏安平均误差高日期通信折反应变化体积密热比的]/g

const countIn = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0

/** Runs of high bytes that read as words or units in windows-1251: capitals only in front, and vowels among the rest. */
function isCyrillic(words: readonly string[]): boolean {
  const runs = words
    .flatMap((word) => word.match(/[a-z\xa8\xb8\xc0-\xff]+/gi) ?? [])
    .filter((run) => /[\xc0-\xff]/.test(run))
  if (runs.length === 0 || runs.some((run) => /[a-z]{2}/i.test(run)) || runs.every((run) => WESTERN_ALONE.test(run)))
    return false
  if (words.some((word) => /[\x81-\x84\x86-\x90\xa1-\xa7\xaa\xac-\xaf]/.test(word))) return false
  const long = runs.filter((run) => run.length > 3)
  if (long.length === 0) return runs.some((run) => !/[a-z]/i.test(run))
  const letters = long.join('')
  const isSpelled = long.filter((run) => /^[\xc0-\xff][\xb8\xe0-\xff]+$/.test(run)).length >= 0.7 * long.length
  return isSpelled && countIn(letters, CYRILLIC_VOWEL) >= 0.3 * letters.length
}

/** A few characters of GBK would pass for Cyrillic, or for anything else. `leastShare` of them must be usual in names. */
async function isChinese(words: readonly string[], leastShare: number): Promise<boolean> {
  // The sign ℃, and wide brackets.
  if (words.some((word) => /^[([]?\xa1\xe6[)\]]?$|[a-z]\xa3\xa8/i.test(word))) return true
  const runs = words.filter((word) => /[\xb0-\xd7][\xa1-\xfe]/.test(word))
  if (runs.length === 0) return false
  const { default: iconv } = await import('iconv-lite')
  const text = iconv.decode(Buffer.from(runs.join(' '), 'latin1'), 'gb18030')
  return countIn(text, CHINESE_NAMES) >= Math.max(2, leastShare * countIn(text, /[^ -~]/g))
}

/** Latin script has accents among plain letters; whole words of high bytes belong to another script. */
function isLatin(words: readonly string[]): boolean {
  const isForeign = (word: string): boolean =>
    /([\x81-\x9f][\x40-\xff]){2}[\x81-\xff]/.test(word) ||
    (/[\x80-\xff]{3}/.test(word) && !/^[^\x80-\xff]*[a-z][\x80-\xff]{3}([a-z]|$)/i.test(word))
  return !words.some(isForeign)
}

export async function legacyEncoding(bytes: Buffer): Promise<string> {
  // One stray byte does not undo a file that is otherwise UTF-8.
  const head = bytes.toString('utf8', 0, SAMPLE)
  if (countIn(head, /[\u0080-\ufffc]/g) > 2 * countIn(head, /\ufffd/g)) return 'utf-8'
  const words = bytes.toString('latin1', 0, SAMPLE).match(/[^\s\d,;."]*[\x80-\xff][^\s\d,;."]*/g) ?? []
  if (await isChinese(words, 0.5)) return 'gb18030'
  if (isCyrillic(words)) return 'windows-1251'
  if (isLatin(words)) {
    if (words.some((word) => CENTRAL_EUROPEAN.some((pattern) => pattern.test(word)))) return 'windows-1250'
    return words.some((word) => DOS_WESTERN.test(word)) ? 'cp850' : 'windows-1252'
  }
  // Where no alphabet fits, less will do.
  if (await isChinese(words, 0.2)) return 'gb18030'
  const { analyse } = await import('chardet')
  const guesses = analyse(Buffer.from(Array<string>(20).fill(words.join(' ')).join(' '), 'latin1'))
  const guess = guesses.find(({ name }) => !/^(UTF|ASCII|ISO-2022|ISO-8859-[129]|windows-125[024])/i.test(name))
  return guess?.name.toLowerCase() ?? 'windows-1251'
}
