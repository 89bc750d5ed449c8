"""Taking an analyst's formulas as JupyterLab would."""

from typing import Any

from docutils import nodes
from sphinx.transforms import SphinxTransform

from tacbook.publish.mathjax import MathJax

# Attributes that the extension puts on a formula's node.
IS_OURS = "is_tacbooks"
AS_TYPED = "as_typed"
HAS_OWN_NUMBER = "has_own_number"


class TypedMaths(SphinxTransform):
    default_priority = 190  # before a label moves to what follows it

    def apply(self, **_: Any) -> None:
        reader = MathJax()
        for node in list(self.document.findall(nodes.Element)):
            if not isinstance(node, nodes.math | nodes.math_block) or IS_OURS in node:
                continue
            if "amsmath" in node["classes"]:
                self._unlabel(node)
            node[AS_TYPED] = node.astext()
            tex, tag, label = reader.read(node.astext())
            node[:] = [nodes.Text(tex)]
            if not tex:
                node.parent.remove(node)
            elif isinstance(node, nodes.math_block):
                if tag:
                    node["number"] = tag
                    node[HAS_OWN_NUMBER] = True
                if label and not node.get("label"):
                    node["label"] = label

    def _unlabel(self, node: nodes.Element) -> None:
        """MyST gives an environment a random label, with which no two builds would be alike."""
        if node.get("label"):
            del node.parent[node.parent.index(node) - 1]  # its target
            node["label"], node["number"] = None, None
