# A Jinja template: the build lists the year's procedures.
format: jb-book
root: index
chapters:
{%- for name in procedures %}
  - file: {{ name }}
{%- endfor %}
{%- for name in procedures %}
  - file: {{ name }}-appendix
{%- endfor %}
{%- if metarule_figure %}
  - file: metarules
{%- endif %}
  - file: readings
  - file: coverage
  - file: references
