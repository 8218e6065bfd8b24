"""Bytes to text, however they were saved."""

import codecs
import re
import unicodedata

from ...rhythms.errors import InputError

UNREADABLE = "\ufffd"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_TEXT = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF", b"\x1f\x8b", b"MThd", b"{\\rtf")


def decode(data: bytes) -> str:
    """With "\\n" for every line end. No code page is guessed: stray bytes become UNREADABLE."""
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), "utf-8-sig")
    head = data[:400]
    for name, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if encoding == "utf-8-sig" and 2 * high_bytes.count(0) > len(high_bytes):
            encoding = name
    text = data.decode(encoding, errors="replace")
    if "\0" in text:  # fixed-width exports pad their cells with these
        text = re.sub(r'(?<!\0)\0++(?=[,;\t"\r\n]|\Z)', "", text)
    if "\0" in text or data.startswith(_NOT_TEXT):
        raise InputError("The file is not text. Save it as CSV or plain text, uncompressed.")
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.replace("\ufeff", ""))
        text = re.sub("[\x85\u2028\u2029]", "\n", text)
    if "\r" in text:
        text = re.sub(r"(?<!\r)\r++\n", "\n", text).replace("\r", "\n")
    return text.rstrip("\x1a")
