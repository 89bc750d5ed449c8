# Jupyter Book's settings. A year's build puts in its own title, mark and list of pages.
title: tacbook
author: ""
copyright: ""
exclude_patterns: [".*", params, records, src, tests]
execute:
  execute_notebooks: "off"   # papermill runs them
parse:
  # No linkify or substitution: nothing in a user's text may turn into markup.
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath, html_image]
  myst_url_schemes: [http, https, mailto, report]
html:
  home_page_in_navbar: true
  use_multitoc_numbering: false
latex:
  use_jupyterbook_latex: false
sphinx:
  config:
    # Jupyter Book's own list has extensions that load scripts from the network.
    extensions:
      - myst_nb
      - jupyter_book
      - sphinx_comments   # unused, but Jupyter Book configures it
      - sphinx_external_toc
      - sphinx_book_theme
      - tacbook.publish.extension
    include_patterns: [book/index.md, notebooks/*.py]
    nb_custom_formats: {.py: tacbook.publish.clone_book.page_of}
    nb_mime_priority_overrides:   # myst-nb knows nothing of the builder of the paper
      [[paper, text/markdown, 10], [paper, text/latex, 20], [paper, text/plain, 30]]
    nb_render_markdown_format: myst
    myst_heading_anchors: 3
    myst_dmath_allow_digits: false   # "from $300 to $450" is not mathematics
    suppress_warnings: [myst.header, myst.domains, misc.highlighting_failure]
    language: en
    numfig: false
    smartquotes: false
    html_math_renderer: mathml
    html_copy_source: false
    html_scaled_image_link: false
    html_use_index: false
    html_show_copyright: false
    html_show_search_summary: false   # summaries are fetched, which file:// forbids
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    html_context:
      default_mode: light
    html_theme_options:
      home_page_in_toc: true
      navbar_persistent: []
      use_download_button: false
      use_fullscreen_button: false
      footer_content_items: []
      search_bar_text: Search this report
