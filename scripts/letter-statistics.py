#!/usr/bin/env python3
"""Writes src/text/letters.json: how common each pair of letters, or each character, is in a language.

It needs the wordfreq package (Robyn Speer, data under CC BY-SA 4.0), and for the languages that wordfreq lacks, GTK's
translations under /usr/share/locale. Only rounded counts of letters are kept, and no word.
"""

import gettext
import gzip
import json
import math
import re
import unicodedata
from collections import Counter, defaultdict
from pathlib import Path

import msgpack
import wordfreq

WESTERN = "ca cy da de es et fi fr fur ga is it nb nl pt sq sv".split()
OTHERS = "cs hu pl ro sh sk sl tr lt lv ru uk bg mk sr be el he ar fa th".split()
FROM_GETTEXT = "be cy et fur ga sq th".split()
SERBIAN = dict(zip("lj nj dž a b v g d đ e ž z i j k l m n o p r s t ć u f h c č š".split(), "љњџабвгдђежзијклмнопрстћуфхцчш"))
DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"


def counted(language):
    if language not in FROM_GETTEXT:
        return dict(list(wordfreq.get_frequency_dict(language, "small").items())[:40000])
    words = Counter()
    for file in sorted(Path("/usr/share/locale", language, "LC_MESSAGES").glob("gtk*.mo")):
        with file.open("rb") as stream:
            for text in gettext.GNUTranslations(stream)._catalog.values():
                words.update(re.findall(r"(?:[^\W\d_]|[\u0e31-\u0e4e])+", text.lower().replace("_", "")))
    return words


def spellings(language, word):
    """Undoes wordfreq's folding, and spells as the code pages do."""
    if language == "de":
        word = re.sub(r"(ei|au|eu|ie|äu|gr[oöuü]|stra|spa|[fs][uü]|blo|sto)ss", r"\1ß", word)
        return [(word, 0.7), (re.sub(r"ss(?=t|$)", "ß", word), 0.3)]
    if language == "el":
        word = re.sub("σ$", "ς", word)
        # Capitals take no accents.
        return [(word, 0.8), (unicodedata.normalize("NFD", word).replace("\u0301", "").replace("ς", "σ"), 0.2)]
    if language == "sr":
        word = re.sub("lj|nj|dž|.", lambda letter: SERBIAN.get(letter[0], "?"), word)
    if language == "fa":
        word = word.replace("ی", "ي")
    return [(word.replace("ș", "ş").replace("ț", "ţ"), 1)]


def weighted(language):
    """Titles have fewer of the commonest words than prose has."""
    words = Counter()
    for word, frequency in counted("sh" if language == "sr" else language).items():
        for spelling, share in spellings(language, word):
            for part in re.split("['’·]", unicodedata.normalize("NFC", spelling)):
                is_latin = re.search("[a-z]", part)
                if is_latin and language in "ru uk bg mk be el he ar fa th".split():
                    continue
                if part and all(unicodedata.category(c)[0] in "LM" for c in part):
                    words[part] += share * frequency**0.7
    total = words.total()
    return Counter({word: weight / total for word, weight in words.items()})


def alphabet(words, smoothing=0.004, rarest=0.00008):
    """Row and column 0 are the edge of a word. Each digit is a cost, in half bits."""
    singles, pairs = Counter(), defaultdict(Counter)
    for word, weight in words.items():
        for first, second in zip(" " + word, word + " "):
            singles[second] += weight
            pairs[first][second] += weight
    total = singles.total()
    letters = " " + "".join(sorted(c for c, n in singles.items() if c != " " and n / total > rarest))

    def cost(first, second):
        extra = smoothing * singles[first] + total * 0.000005
        chance = (pairs[first][second] + extra * singles[second] / total) / (singles[first] + extra)
        return DIGITS[min(35, round(-2 * math.log2(chance)))]

    return {"letters": letters[1:], "pairs": "".join(cost(a, b) for a in letters for b in letters)}


def characters(counts, most):
    """The commonest characters, by their cost in bits."""
    total, tiers = counts.total(), defaultdict(str)
    for character, count in counts.most_common(most):
        tiers[round(-math.log2(count / total))] += character
    return tiers


def character_counts(language):
    counts = Counter()
    for word, frequency in wordfreq.get_frequency_dict(language, "small").items():
        for character in re.findall("[\u3005\u3041-\u30fc\u4e00-\u9fff\uac00-\ud7a3]", word):
            counts[character] += frequency**0.85
    return counts


def traditional(counts):
    file = Path(wordfreq.__file__).parent / "data/_chinese_mapping.msgpack.gz"
    forms = defaultdict(list)
    for code, simple in msgpack.unpackb(gzip.decompress(file.read_bytes()), strict_map_key=False).items():
        forms[simple].append(chr(code))
    is_common = lambda c: b"\xa4" <= c.encode("big5", "ignore") < b"\xc7"
    result = Counter()
    for simple, count in counts.items():
        usual = [c for c in [simple, *forms[simple]] if is_common(c)]
        for character in usual:
            result[character] += count / len(usual)
    return result


words = {language: weighted(language) for language in ["en", *WESTERN, *OTHERS]}
alphabets = {language: alphabet(words[language]) for language in WESTERN + OTHERS}
# For names, which keep to no one language.
alphabets["western"] = alphabet(sum((words[language] for language in ["en"] * 4 + WESTERN), Counter()), 0.12, 0.00001)
chinese = character_counts("zh")
scripts = {
    "zh": characters(chinese, 2800),
    "zh-Hant": characters(traditional(chinese), 2800),
    "ja": characters(character_counts("ja"), 1800),
    "ko": characters(character_counts("ko"), 1000),
}
target = Path(__file__).parent / "../src/text/letters.json"
target.write_text(json.dumps({"alphabets": alphabets, "characters": scripts}, ensure_ascii=False, indent=2) + "\n")
