"""Making a Word file ready for pandoc, which would drop or misplace some things without a word.

Each picture, title and caption gets a mark in the text, by which it is found in pandoc's tree.
"""

import re
from collections import Counter
from functools import partial

from lxml import etree

from tacbook.publish.imported import word_pictures
from tacbook.publish.imported.word_package import WordPackage, Xml, w
from tacbook.publish.imported.word_pictures import LeftOut, WordPicture

# Unicode keeps these for a program's own use, so no text has them.
TITLE_MARK, CAPTION_MARK, _OPENS, _CLOSES = "\ufdd0\ufdd1\ufdd2\ufdd3"
OBJECT_MARK = re.compile(rf"{_OPENS}(\d+){_CLOSES}")
_ANY_MARK = re.compile(f"[{TITLE_MARK}-{_CLOSES}]")

_COMMENT = LeftOut("a comment", "comments")
_HIDDEN = LeftOut("hidden text", "")
_STRUCK_OUT = LeftOut("struck-out text", "")
_CONTENTS = LeftOut("a table of contents", "")
_INSERTED = LeftOut("an inserted file", "inserted files", "open the document in Word and save it")
_ADDED = (w("ins"), w("moveTo"))
_REMOVED = (w("del"), w("moveFrom"))
_REFORMATTED = tuple(w(f"{kind}PrChange") for kind in ("r", "p", "tbl", "tr", "tc", "sect"))
_CAPTION_STYLES = {"caption", "table caption", "image caption", "figure caption"}
# pandoc would take these out of the text, or pair them with a caption by rules of its own.
_PLAIN_STYLES = {"subtitle", "author", "date", "abstract", "abstract title", "captioned figure"}
_CONTENTS_STYLE = re.compile(r"toc \d|toc heading|table of figures|contents (\d|heading)")
_NUMBERS_AN_ITEM = re.compile(r"\s*SEQ\s+(?!Eq|MTEq)", re.IGNORECASE)
_OFF = ("0", "false", "off")


class TidiedWord:
    """Tidies a package in place. ``objects`` has what each mark stands for, by its number."""

    def __init__(self, package: WordPackage) -> None:
        self.objects: list[WordPicture | LeftOut] = []
        self.left_out: Counter[LeftOut] = Counter()
        self.has_tracked_changes = False
        self.has_text_boxes = False
        self._package = package
        self._styles = {style.get(w("styleId")): style for style in package.styles}
        for part in package.texts:
            root = package.xml(part)
            for text in root.iter("{*}t"):
                text.text = _ANY_MARK.sub("", text.text or "")
            _keep_one_form(root)
            self._accept_changes(root)
            self._leave_out_the_unseen(root)
            self._mark_objects(root, part)
            for paragraph in list(root.iter(w("p"))):
                self._mark_by_style(paragraph)
            _as_complex_fields(root)
            etree.strip_elements(root, w("tblCaption"))  # it is for a screen reader alone

    def _accept_changes(self, root: Xml) -> None:
        """pandoc misses those in an equation or of a whole row, and may misplace joined words."""
        if any(True for _ in root.iter(*_ADDED, *_REMOVED, *_REFORMATTED, w("cellDel"))):
            self.has_tracked_changes = True
        for change in list(root.iter(*_REMOVED, w("cellDel"))):
            holder = change.getparent()
            if holder.tag in (w("trPr"), w("tcPr")):
                _remove(holder.getparent())
            elif etree.QName(holder).localname == "ctrlPr":  # such as a whole fraction
                _remove(holder.getparent().getparent())
            elif etree.QName(holder).localname == "r":  # a run of an equation
                _remove(holder)
            elif holder.tag != w("rPr"):
                _remove(change)
        for end in list(root.iter(*_REMOVED)):  # what is left marks the end of a paragraph
            if end.getparent().getparent().tag == w("pPr"):
                _join_to_the_next(next(end.iterancestors(w("p"))))
        etree.strip_elements(root, *_REMOVED)
        etree.strip_elements(root, *_REFORMATTED)
        etree.strip_tags(root, *_ADDED)
        for table in list(root.iter(w("tbl"))):
            if table.find(f".//{w('tr')}") is None:
                _remove(table)

    def _leave_out_the_unseen(self, root: Xml) -> None:
        for comment in list(root.iter(w("commentReference"))):
            self.left_out[_COMMENT] += 1
            _remove(comment)
        for run in list(root.iter(w("r"))):
            has_words = "".join(text.text for text in run.iter(w("t"))).strip()
            if has_words and self._is_set(run, "vanish"):
                self.left_out[_HIDDEN] = 1
                _remove(run)
            elif has_words and (self._is_set(run, "strike") or self._is_set(run, "dstrike")):
                self.left_out[_STRUCK_OUT] = 1
                _remove(run)

    def _is_set(self, run: Xml, effect: str) -> bool:
        """Whether a run has an effect, by itself or by its own style or its paragraph's."""
        paragraph = next(run.iterancestors(w("p")), run)
        styles = (self._style_of(run, "rPr", "rStyle"), self._style_of(paragraph, "pPr", "pStyle"))
        for source in (run, *styles):
            setting = None if source is None else source.find(f"{w('rPr')}/{w(effect)}")
            if setting is not None:
                return setting.get(w("val")) not in _OFF
        return False

    def _style_of(self, holder: Xml, properties: str, key: str) -> Xml | None:
        stated = holder.find(f"{w(properties)}/{w(key)}")
        return None if stated is None else self._styles.get(stated.get(w("val")))

    def _mark_objects(self, root: Xml, part: str) -> None:
        """Put a mark in each drawing's place, and the words of a text box after its paragraph."""
        drawings = list(root.iter(w("drawing"), w("pict"), w("object")))
        for drawing in reversed(drawings):  # so one inside a text box comes before that box
            contents = word_pictures.contents_of(drawing, partial(self._package.linked, part))
            paragraph = next(drawing.iterancestors(w("p")), drawing)
            for box in reversed(drawing.findall(f".//{w('txbxContent')}")):
                self.has_text_boxes = True
                for block in reversed(box):
                    paragraph.addnext(block)
            marks = etree.Element(w("t"))
            marks.text = "".join(map(self._mark_for, contents))
            drawing.getparent().replace(drawing, marks)
        for inserted in list(root.iter(w("altChunk"))):
            paragraph = etree.Element(w("p"))
            paragraph.append(_run(self._mark_for(_INSERTED)))
            inserted.getparent().replace(inserted, paragraph)

    def _mark_for(self, content: WordPicture | LeftOut) -> str:
        if isinstance(content, LeftOut):
            self.left_out[content] += 1
        self.objects.append(content)
        return f"{_OPENS}{len(self.objects) - 1}{_CLOSES}"

    def _mark_by_style(self, paragraph: Xml) -> None:
        style = self._style_of(paragraph, "pPr", "pStyle")
        stated = None if style is None else style.find(w("name"))
        name = "" if stated is None else stated.get(w("val"), "").lower()
        if _CONTENTS_STYLE.fullmatch(name):  # its page numbers would be wrong
            self.left_out[_CONTENTS] = 1
            _remove(paragraph)
            return
        is_caption = name in _CAPTION_STYLES or _has_a_number_field(paragraph)
        if is_caption or name == "title" or name in _PLAIN_STYLES:
            etree.strip_elements(paragraph, w("pPr"))
        if is_caption:
            paragraph.append(_run(CAPTION_MARK))
        elif name == "title":
            paragraph.append(_run(TITLE_MARK))


def _join_to_the_next(paragraph: Xml) -> None:
    following = next(paragraph.itersiblings(w("p"), w("tbl")), None)
    if following is not None and following.tag == w("p"):
        start = 0 if following.find(w("pPr")) is None else 1
        following[start:start] = [part for part in paragraph if part.tag != w("pPr")]
        _remove(paragraph)


def _has_a_number_field(paragraph: Xml) -> bool:
    """Whether Word's Insert Caption numbered it, whatever its style."""
    codes = [field.get(w("instr"), "") for field in paragraph.iter(w("fldSimple"))]
    codes += [code.text or "" for code in paragraph.iter(w("instrText"))]
    return any(_NUMBERS_AN_ITEM.match(code) for code in codes)


def _keep_one_form(root: Xml) -> None:
    """Word saves a shape twice, for newer readers and for older ones."""
    for forms in reversed(root.findall(".//{*}AlternateContent")):
        for other in forms[1:]:
            forms.remove(other)
    etree.strip_tags(root, "{*}AlternateContent", "{*}Choice", "{*}Fallback")


def _as_complex_fields(root: Xml) -> None:
    """Write each field in the longer of Word's two ways, in which pandoc finds its links."""
    for field in root.iter(w("fldSimple")):
        code = etree.Element(w("r"))
        etree.SubElement(code, w("instrText")).text = field.get(w("instr"), "")
        field[:0] = [_field_sign("begin"), code, _field_sign("separate")]
        field.append(_field_sign("end"))
    etree.strip_tags(root, w("fldSimple"))


def _field_sign(kind: str) -> Xml:
    run = etree.Element(w("r"))
    etree.SubElement(run, w("fldChar"), {w("fldCharType"): kind})
    return run


def _run(text: str) -> Xml:
    run = etree.Element(w("r"))
    etree.SubElement(run, w("t")).text = text
    return run


def _remove(node: Xml) -> None:
    if node.getparent() is not None:
        node.getparent().remove(node)
