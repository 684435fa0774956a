"""Small files with the structure of those that traders send."""

import io
import struct
import zipfile
from email.message import EmailMessage

import pypdf
import xlsxwriter
import xlwt
from PIL import Image

OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_END, _FREE = 0xFFFFFFFE, 0xFFFFFFFF


def written(write):
    write(file := io.BytesIO())
    return file.getvalue()


def zipped(parts):
    def write(file):
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in parts.items():
                archive.writestr(name, content)

    return written(write)


def pdf(*pages, catalog="", objects=()):
    """Each page is (drawing, more entries). `objects` are numbered from 4, after a font."""
    first = 4 + len(objects)
    kids = " ".join(f"{first + 2 * n} 0 R" for n in range(len(pages)))
    bodies = [f"<</Type/Catalog/Pages 2 0 R{catalog}>>", f"<</Type/Pages/Kids[{kids}]/Count {len(pages)}>>"]
    bodies += ["<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>", *objects]
    for n, (drawing, more) in enumerate(pages):
        bodies += [f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 200 100]/Contents {first + 2 * n + 1} 0 R{more}>>"]
        bodies += [stream(drawing)]
    text, offsets = "%PDF-1.4\n", []
    for number, body in enumerate(bodies, 1):
        offsets.append(f"{len(text):010} 00000 n \n")
        text += f"{number} 0 obj\n{body}\nendobj\n"
    table = f"xref\n0 {len(bodies) + 1}\n0000000000 65535 f \n{''.join(offsets)}"
    return f"{text}{table}trailer\n<</Size {len(bodies) + 1}/Root 1 0 R>>\nstartxref\n{len(text)}\n%%EOF".encode()


def stream(drawing, entries=""):
    return f"<<{entries}/Length {len(drawing)}>>\nstream\n{drawing}\nendstream"


def locked_pdf(password="secret", algorithm="AES-256"):  # noqa: S107
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(pdf(("0 0 50 50 re f", ""))))
    writer.encrypt(password, "owner", algorithm=algorithm)
    return written(writer.write)


def tiff(*pages, **options):
    return written(lambda file: pages[0].save(file, "TIFF", save_all=True, append_images=pages[1:], **options))


def png(colour="red", size=(8, 8)):
    return written(lambda file: Image.new("RGB", size, colour).save(file, "PNG"))


def xlsx(fill, **options):
    def write(file):
        with xlsxwriter.Workbook(file, options) as book:
            fill(book)

    return written(write)


def xls(fill):
    fill(book := xlwt.Workbook())
    return written(book.save)


def relations(**targets):
    items = (f'<Relationship Id="{kind}" Type="{OFFICE}/{kind}" Target="{to}"/>' for kind, to in targets.items())
    namespace = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{namespace}">{"".join(items)}</Relationships>'


def flat_xlsx(cells, **more):
    """Its parts lie at the top of the zip, with no `xl` folder."""
    main, kind = "http://schemas.openxmlformats.org/spreadsheetml/2006/main", "spreadsheetml.sheet.main+xml"
    override = f'<Override PartName="/book.xml" ContentType="application/vnd.openxmlformats-officedocument.{kind}"/>'
    sheets = '<sheets><sheet name="Deals" sheetId="1" r:id="worksheet"/></sheets>'
    parts = {
        "[Content_Types].xml": f"<Types>{override}</Types>",
        "_rels/.rels": relations(officeDocument="/book.xml"),
        "_rels/book.xml.rels": relations(worksheet="deals.xml"),
        "book.xml": f'<workbook xmlns="{main}" xmlns:r="{OFFICE}">{sheets}</workbook>',
        "deals.xml": f'<worksheet xmlns="{main}"><sheetData><row>{cells}</row></sheetData></worksheet>',
    }
    return zipped(parts | more)


def mail(plain=None, html=None, attached=(), **options):
    message = EmailMessage()
    message["From"], message["To"] = "Café Gas <desk@example.com>", "buyer@example.com"
    message["Date"], message["Subject"] = "Mon, 17 Nov 2025 07:40:00 -0800", "Offre ferme à Malin"
    message.set_content(plain or html, subtype="plain" if plain else "html", **options)
    if plain and html:
        message.add_alternative(html, subtype="html")
    for name, content in attached:
        if isinstance(content, bytes):
            message.add_attachment(content, "application", "octet-stream", filename=name)
        else:
            message.add_attachment(content)
    return message


def compound(tree):
    """An OLE file. A dict in `tree` is a folder, and bytes are a stream of under 4,096 bytes."""
    entries, small, chains = [], bytearray(), []

    def chain(table, length):
        start = len(table)
        table += [*range(start + 1, start + length), _END][:length]
        return start if length else _END

    def add(name, item):
        entries.append(entry := {"name": name, "right": _FREE, "child": _FREE, "start": 0, "size": 0, "kind": 1})
        if isinstance(item, bytes):
            entry.update(kind=2, start=chain(chains, -(-len(item) // 64)), size=len(item))
            small.extend(item + bytes(-len(item) % 64))
        for child in sorted(item, key=lambda each: (len(each), each), reverse=True) if entry["kind"] == 1 else ():
            index = len(entries)
            add(child, item[child])
            entries[index]["right"], entry["child"] = entry["child"], index

    def place(content, filler=b"\0"):
        body.extend(content + filler * (-len(content) % 512))
        return chain(sectors, -(-len(content) // 512))

    def packed(name, kind, right, child, start, size):
        title = f"{name}\0".encode("utf-16-le")
        return struct.pack("<64sHBB3I36xIQ", title, len(title), kind, 1, _FREE, right, child, start, size)

    add("Root Entry", tree)
    body, sectors = bytearray(), [0xFFFFFFFD]
    entries[0].update(kind=5, start=place(small), size=len(small))
    of_small = place(struct.pack(f"<{len(chains)}I", *chains), b"\xff")
    directory = place(b"".join(packed(**entry) for entry in entries))
    counts = (0, 1, directory, 0, 4096, of_small, -(-len(chains) // 128), _END, 0, 0)
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack("<16x5H6x10I", 0x3E, 3, 0xFFFE, 9, 6, *counts)
    return header.ljust(512, b"\xff") + struct.pack(f"<{len(sectors)}I", *sectors).ljust(512, b"\xff") + bytes(body)


def locked_xls():
    """After the first record comes FILEPASS, with RC4's salt and a verifier that no known password meets."""
    start = struct.pack("<HH4H2I", 0x809, 16, 0x600, 5, 0, 0, 0, 0)
    password = struct.pack("<HH3H", 0x2F, 54, 1, 1, 1) + bytes(range(48))
    return compound({"Workbook": start + password + struct.pack("<HH", 0xA, 0)})


def msg(subject, body, name, attached):
    def properties(header, values):
        streams = {f"__substg1.0_{key:08X}": value for key, value in values.items()}
        listed = b"".join(struct.pack("<4I", key, 6, len(value), 0) for key, value in values.items())
        return {"__properties_version1.0": header + listed, **streams}

    texts = {0x0037001F: subject, 0x1000001F: body, 0x0C1F001F: "desk@example.com"}
    attachment = properties(bytes(8), {0x3707001F: name.encode("utf-16-le"), 0x37010102: attached})
    own = properties(struct.pack("<8x4I8x", 0, 1, 0, 1), {key: text.encode("utf-16-le") for key, text in texts.items()})
    return compound({**own, "__attach_version1.0_#00000000": attachment})
