# Knits one of an analyst's chapters into pandoc's Markdown, for publish/running/knitting.py.
#
# The arguments are the chapter, the file that defines the list tacbook, a folder for the results
# and the build's own folder. Beside knitted.md, the results are files with a line for each event,
# whose fields are in hexadecimal:
#   places    the label and the code of what is about to run, or two empty fields after it
#   warnings  the same, and a warning's words
#   failure   its kind, its subject and the call that failed
#   packages  a package's name and version, written last of all
# Nothing here is in the global environment, where a chapter could change it or remove it.
local(envir = new.env(parent = baseenv()), {
  arguments <- commandArgs(trailingOnly = TRUE)
  chapter <- arguments[1]
  values <- arguments[2]
  results <- arguments[3]
  workspace <- arguments[4]
  place <- c("", "")
  absent_file <- NULL
  held <- NULL # pictures that wait for the last of their figure

  say <- function(kind, ...) {
    in_hexadecimal <- function(text) paste(charToRaw(enc2utf8(text)), collapse = "")
    line <- paste(vapply(c(...), in_hexadecimal, ""), collapse = ",")
    cat(line, "\n", sep = "", file = file.path(results, kind), append = TRUE)
  }

  reach <- function(label = "", code = "") {
    place <<- c(label, paste(code, collapse = "\n"))
    absent_file <<- NULL
    say("places", place)
  }

  # The user's language must not reach the report, and the same chapter must give the same bytes.
  settle_session <- function() {
    for (locale in c("C.UTF-8", "en_US.UTF-8", ".UTF-8")) {
      if (!l10n_info()[["UTF-8"]]) suppressWarnings(Sys.setlocale("LC_CTYPE", locale))
    }
    for (category in c("LC_COLLATE", "LC_TIME")) Sys.setlocale(category, "C")
    if (capabilities("ICU")) icuSetCollate(locale = "en")
    options(scipen = 10, width = 80, useFancyQuotes = FALSE, knitr.table.format = "pipe")
    if (capabilities("cairo") && .Platform$OS.type == "unix" && !capabilities("aqua")) {
      options(bitmapType = "cairo")
    }
    set.seed(1)
  }

  # Listed files ---------------------------------------------------------------------------------

  unlisted <- function(path) {
    stop(errorCondition(paste(path, "is not listed"), path = path, class = "tacbook_unlisted"))
  }

  # This guards against an oversight, and is no defence against a chapter that means harm.
  refuse_unlisted_files <- function() {
    system <- c("/usr", "/etc", "/proc", "/sys", "/dev", "/lib", "/System", "/Library", "/var/db")
    full <- function(paths) normalizePath(paths, winslash = "/", mustWork = FALSE)
    is_readable <- function(path) {
      # A package may be a link to somewhere outside its library.
      packages <- list.files(.libPaths(), full.names = TRUE)
      is_within <- function(folders) any(startsWith(full(path), paste0(full(folders), "/")))
      is_within(c(workspace, tempdir(), R.home(), .libPaths(), system)) || is_within(packages)
    }
    check_file <- function(path, mode) {
      if (!is.character(path) || length(path) != 1 || any(grepl("^[wa]", mode))) return()
      if (file.exists(path)) {
        if (!is_readable(path)) unlisted(path)
      } else if (nzchar(path) && !grepl("://", path) && !path %in% c("stdin", "clipboard")) {
        absent_file <<- path
      }
    }
    # A search of a folder that is not listed would find nothing, and say nothing.
    # `search` is the frame of the function that searches. Packages may look where they like.
    check_folder <- function(paths, search) {
      number <- Position(function(frame) identical(frame, search), sys.frames())
      caller <- sys.frame(sys.parents()[number])
      if (!identical(topenv(caller), globalenv())) return()
      for (path in paths[!dir.exists(paths)]) unlisted(path)
    }
    watch <- function(name, check) {
      suppressMessages(trace(name, check, print = FALSE, where = baseenv()))
    }
    for (name in c("file", "gzfile", "bzfile", "xzfile")) {
      watch(name, bquote(.(check_file)(description, open)))
    }
    for (name in c("list.files", "dir")) watch(name, bquote(.(check_folder)(path, environment())))
    folders <- quote(grep("[*?[]", dirname(paths), value = TRUE, invert = TRUE))
    watch("Sys.glob", bquote(.(check_folder)(.(folders), environment())))
  }

  # What knitr writes ----------------------------------------------------------------------------

  # knitr would write 25807 as a power of ten, and round 0.00000001 to nothing.
  inline_text <- function(value) {
    if (is.numeric(value) && !is.object(value)) {
      digits <- getOption("digits")
      value <- vapply(value, function(number) {
        rounded <- round(number, digits)
        if (isTRUE(rounded == 0)) rounded <- signif(number, digits)
        format(rounded, digits = 15, scientific = FALSE)
      }, "")
    }
    paste(as.character(value), collapse = ", ")
  }

  picture_width <- function(file, options) {
    width <- as.character(options$out.width)
    if (any(grepl("^[0-9.]*\\\\(line|text)width$", width))) {
      share <- as.numeric(paste0("0", sub("\\\\.*", "", width)))
      return(paste0(100 * if (share > 0) share else 1, "%"))
    }
    if (length(width)) return(width)
    if (startsWith(file, options$fig.path)) paste0(options$fig.width, "in") else ""
  }

  # As in bookdown, a chunk's several figures have a number after its label, unless they are held.
  figure_text <- function(file, options) {
    count <- max(options$fig.num, 1)
    number <- max(options$fig.cur, 1)
    is_held <- identical(options$fig.show, "hold")
    in_quotes <- function(text) paste0('"', gsub('(["\\\\])', "\\\\\\1", text), '"')
    attributes <- paste0("width=", in_quotes(picture_width(file, options)))
    if (length(options$fig.alt) && !identical(options$fig.alt, options$fig.cap)) {
      attributes <- paste0(attributes, " alt=", in_quotes(options$fig.alt))
    }
    held <<- c(held, sprintf("![](<%s>){%s}", file, attributes))
    if (is_held && number < count) return("")
    picture <- paste(held, collapse = "\n\n")
    held <<- NULL
    caption <- options$fig.cap
    if (!length(caption) || is.na(caption) || !nzchar(caption)) {
      return(paste0("\n\n", picture, "\n\n"))
    }
    label <- if (count > 1 && !is_held) paste0(options$label, "-", number) else options$label
    # The empty span keeps a caption such as "1. Catches" from being taken for a list.
    sprintf(
      "\n\n::: {.tacbook-figure label=%s}\n%s\n\n[]{}%s\n:::\n\n",
      in_quotes(paste0("fig:", label)), picture, gsub("\\s*\n\\s*", " ", caption)
    )
  }

  folded_code <- function(options) {
    if (isFALSE(options$echo) || !length(options$code)) return("")
    fence <- strrep("`", 12)
    language <- if (tolower(options$engine) == "r") " .r" else ""
    code <- paste(options$code, collapse = "\n")
    sprintf("\n\n%s{.tacbook-code%s}\n%s\n%s\n", fence, language, code, fence)
  }

  set_up_knitr <- function() {
    knitr::render_markdown()
    usual <- knitr::knit_hooks$get()
    # The first makes kable label its tables, and the second makes is_html_output() true.
    knitr::opts_knit$set(bookdown.internal.label = TRUE, rmarkdown.pandoc.to = "html")
    knitr::opts_chunk$set(error = FALSE, comment = "", fig.width = 6.5, fig.height = 4, dpi = 200)
    knitr::opts_hooks$set(label = function(options) {
      reach(options$label, options$code)
      options$cache <- FALSE
      options$fig.path <- "tacbook-figures/"
      options$fig.retina <- NULL
      if (!identical(options$dev, "jpeg")) { # not every form of the report could show a PDF
        if (!identical(options$dev, "png")) options$dev.args <- NULL
        options$dev <- "png"
        options$fig.ext <- "png"
      }
      options
    })
    knitr::knit_hooks$set(
      source = function(x, options) "",
      message = function(x, options) "",
      warning = function(x, options) {
        say("warnings", place, sub("^[# ]*Warning:? ", "", trimws(gsub("\\s+", " ", x))))
        ""
      },
      output = function(x, options) {
        usual$output(gsub("(<[a-z]+: )(0x)?[0-9a-f]{8,}>", "\\10x0>", x), options)
      },
      plot = figure_text,
      inline = inline_text,
      evaluate.inline = function(code, envir) {
        reach("", code)
        value <- usual$evaluate.inline(code, envir)
        reach()
        value
      },
      chunk = function(x, options) {
        reach()
        usual$chunk(paste0(x, folded_code(options)), options)
      }
    )
  }

  # The run --------------------------------------------------------------------------------------

  give_values <- function() {
    # On the search path, it outlasts the rm(list = ls()) with which many a chapter starts.
    given <- attach(NULL, name = "tacbook")
    sys.source(values, given)
    for (generic in c("$", "print")) {
      method <- given[[paste0(generic, ".tacbook_list")]]
      registerS3method(generic, "tacbook_list", method, envir = baseenv())
    }
    lines <- readLines(chapter, encoding = "UTF-8", warn = FALSE)
    if (any(startsWith(lines, "params:"))) {
      stated <- knitr::knit_params(lines)
      given$params <- lapply(stated, function(parameter) parameter$value)
    }
  }

  tell_of_failure <- function(error) {
    call <- conditionCall(error)
    call <- if (is.null(call) || identical(call[[1]], quote(eval))) "" else deparse(call)[1]
    if (inherits(error, "packageNotFoundError")) {
      say("failure", "package", error$package, "")
    } else if (inherits(error, "tacbook_unlisted")) {
      say("failure", "file", error$path, "")
    } else if (!is.null(absent_file) && grepl("^(gz|bz|xz)?file\\(|^readChar\\(", call)) {
      say("failure", "file", absent_file, "")
    } else {
      say("failure", "error", paste(conditionMessage(error), collapse = " "), call)
    }
    quit(save = "no", status = 1)
  }

  tell_of_packages <- function() {
    names <- setdiff(loadedNamespaces(), "base")
    versions <- vapply(names, function(name) format(package_version(getNamespaceVersion(name))), "")
    with_r <- dirname(vapply(names, find.package, "")) == .Library & versions == getRversion()
    say("packages", "R", format(getRversion()))
    for (name in names[!with_r]) say("packages", name, versions[[name]])
  }

  tryCatch(error = tell_of_failure, {
    settle_session()
    set_up_knitr()
    give_values()
    refuse_unlisted_files()
    reach()
    withCallingHandlers(
      knitr::knit(chapter, file.path(results, "knitted.md"), envir = globalenv(), quiet = TRUE),
      warning = function(warning) {
        is_inline <- !nzchar(place[1]) && nzchar(place[2])
        if (is_inline) say("warnings", place, conditionMessage(warning))
      }
    )
    tell_of_packages()
  })
})
