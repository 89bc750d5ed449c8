"""Saving a table as a workbook, and damaging a file."""

import io

import openpyxl


def workbook(**sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def damaged(content, random):
    data = bytearray(content)
    for _ in range(random.randint(1, 4)):
        at = random.randrange(len(data) + 1)
        piece = random.choice(
            [b"", random.randbytes(2), bytes([random.choice(b',;"\n\t.-e9<>/ ')]), data[:at][-30:]]
        )
        data[at : at + random.choice([0, 1, 1, 5, 10_000])] = piece
    return bytes(data)
