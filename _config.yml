# Jupyter Book's settings. tacbook adds the title and any draft mark for each build.
author: ""
copyright: ""
only_build_toc_files: true
execute:
  execute_notebooks: "off"   # papermill has run them already
parse:
  # No linkify or substitution: nothing in a user's text may turn into markup.
  myst_enable_extensions: [colon_fence, dollarmath]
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
    language: en
    numfig: false
    smartquotes: false
    html_math_renderer: mathml
    html_copy_source: false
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
