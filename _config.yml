title: The Weibull Book
author: The Weibull Book contributors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [_build, build, my-chapters, ".*", "**.ipynb_checkpoints"]

execute:
  execute_notebooks: inline # {eval} needs a live kernel
  run_in_temp: true
  timeout: 300
  stderr_output: error

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

# The repository's address. Setting it adds a link to every page.
repository: {url: "", branch: main}

bibtex_bibfiles: [book/references.bib]

html:
  # The site's address. A downloaded chapter then installs the package from the site,
  # or failing that from the repository.
  baseurl: ""
  extra_footer: Text under CC BY 4.0, code under the MIT licence. Data keep their own credits.

sphinx:
  recursive_update: true
  local_extensions:
    tools.site: .
    tools.site.cover: .
    tools.editions: .
    tools.editions.pages: .
  extra_extensions:
    - sphinx-mathjax-offline
    - sphinx_exercise
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
  config:
    language: en
    nb_execution_raise_on_error: true
    nb_eval_name_regex: ".*"
    nb_merge_streams: true
    nb_render_markdown_format: myst # so that wb.table gives real tables
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    myst_heading_anchors: 3
    bibtex_reference_style: author_year
    bibtex_default_style: plain
    autodoc_typehints: none
    autodoc_member_order: bysource
    autodoc_preserve_defaults: true
    toc_object_entries_show_parents: hide
    default_role: literal
    # The usual style garbles an entry with several names, such as "shape, scale".
    napoleon_custom_sections: [[Attributes, params_style]]
    napoleon_use_rtype: false
    nitpicky: true
    nitpick_ignore_regex: [["py:(class|exc|obj)", ".*"]] # types named in docstrings
    html_static_path: [book/_static]
    html_css_files: [book.css]
    html_js_files: [answers.js, code-switch.js, equations.js, scrolling.js]
    html_context:
      default_mode: auto # left unset, it puts an error in the console
    html_theme_options:
      logo: {text: The Weibull Book, alt_text: ""}
      navbar_persistent: [] # the sidebar has the search bar already
      use_fullscreen_button: false
