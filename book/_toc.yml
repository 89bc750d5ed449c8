# A Jinja template: each build lists its own chapters.
format: jb-book
root: index
chapters:
{%- for name in chapters %}
  - file: "{{ name }}"
{%- endfor %}
