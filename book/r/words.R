# ---- The words that the rules use ------------------------------------------------------------------
# A reviewer can skip to the rules, which come after this part. Inside them:
# - NA is "no value". It passes through arithmetic and conditions, and carries its reason.
# - Two values within a relative {{ tolerance }} are equal. sized() gives the largest term behind a
#   difference, to which that is then relative.
# - case_when() takes the first case that holds, and if_given() leaves out a missing term.

.tacbook <- base::local(envir = base::new.env(parent = base::baseenv()), {
  .words <- new.env(parent = baseenv())

  no_value <- function(why, is_missing = FALSE) {
    structure(NA_real_, why = list2env(list(text = why, is_missing = is_missing)))
  }
  first_na <- function(values) Find(is.na, values)

  # An operand with no value is passed on, and a result with none is given its reason.
  define <- function(name, f, failure = "it is too large", fewest = 1) {
    force(f)
    .words[[name]] <- function(...) {
      values <- Filter(Negate(is.null), list(...))
      if (length(values) < fewest) return(too_few())
      if (!is.null(lacking <- first_na(values))) return(lacking)
      result <- do.call(f, values)
      if (is.na(result)) no_value(failure) else as.vector(result)
    }
  }
  too_few <- function() no_value("too few of its terms are given")

{{ functions }}
  define("sum", function(...) Reduce(`+`, c(...)))
  define("mean", function(...) Reduce(`+`, c(...)) / length(c(...)))
  define("/", function(a, b) if (b == 0) NA else a / b, "it has a division by zero")
  define("^", function(a, b) if (is.finite(a) && is.finite(b) && !is.finite(a^b)) NA else a^b,
         "it has a power that is too large, or is of zero or a negative number")
  define("&", `&`)
  define("!", `!`)
  define("finite", function(x) if (is.finite(x)) x else NA)

  margin <- function(...) min({{ tolerance }} * max(0, ..., na.rm = TRUE), {{ widest_margin }})
  for (relation in c("<", "<=", ">", ">=", "==", "!=")) local({
    compare <- match.fun(relation)
    define(relation, function(a, b) {
      is_tied <- a == b || abs(a - b) <= margin(abs(b), attr(a, "size"), attr(b, "size"))
      if (is_tied) compare(0, 0) else compare(a, b)
    })
  })

  present <- function(values, with, fewest, f) {
    kept <- !vapply(values, is.null, NA)
    if (sum(kept) < fewest) return(too_few())
    lacking <- first_na(c(with[kept], values[kept]))
    if (is.null(lacking)) f(unlist(with[kept]), unlist(values[kept])) else lacking
  }

  list2env(envir = .words, list(
    no_value = no_value,
    margin = margin,
    sized = function(x, size) structure(x, size = size),
    given = function(x) !is.na(x),
    if_given = function(x, is_given = !is.na(x)) if (is.na(is_given)) is_given else if (is_given) x,
    `&&` = function(a, b) if (is.na(a) || !a) a else b,
    `||` = function(a, b) if (is.na(a) || a) a else b,
    case_when = function(...) {
      for (case in list(...)) {
        holds <- eval(case[[2]], environment(case))
        if (is.na(holds)) return(holds)
        if (holds) return(eval(case[[3]], environment(case)))
      }
      no_value("none of its cases holds")
    },
    weighted_mean = function(weights, ...) present(list(...), weights, 1, function(w, x) {
      .words$`/`(Reduce(`+`, w * x), Reduce(`+`, w))
    }),
    slope = function(years, ...) present(list(...), as.list(years), 2, function(year, x) {
      sum((year - mean(year)) * (x - mean(x))) / sum((year - mean(year))^2)
    })
  ))

  # ---- Refusals ----

  refuse <- function(...) stop(paste0(...), call. = FALSE)
  shown <- function(x) if (is.numeric(x)) format(x, digits = 7, scientific = 12) else x

  .words$between <- function(low, high, words, excluded = c(FALSE, FALSE)) {
    list(words = words, has = function(x) {
      x >= low && x <= high && !any(x == c(low, high)[excluded])
    })
  }

  .words$check_arguments <- function() {
    frame <- parent.frame()
    about <- parent.env(frame)$.arguments
    # R itself would take the start of a name for the whole.
    call <- match.call(function(...) NULL, sys.call(sys.parent()), envir = parent.frame(2))
    for (name in setdiff(names(call), c("", names(about)))) {
      meant <- names(about)[startsWith(names(about), name)]
      refuse(name, " is not an argument; give the whole name", if (length(meant)) ", as ", meant[1])
    }
    for (name in names(about)) {
      x <- frame[[name]]
      one <- about[[name]]
      if (length(x) != 1 || !(is.numeric(x) || is.na(x))) refuse(name, ": expected one number")
      if (is.na(x)) {
        frame[[name]] <- no_value(paste0(name, " is missing; expected: ", one[[1]]), TRUE)
      } else if (!is.finite(x) || !one[[2]]$has(x) || !x %in% c(one$codes, x[is.null(one$codes)])) {
        refuse(name, " is ", shown(x), ", which is out of bounds; expected ", one[[2]]$words)
      } else if (!is.null(one$credible) && x != 0 && !one$credible$has(x)) {
        refuse(name, " is ", shown(x), ", which is not credible; expected ", one$credible$words)
      } else {
        frame[[name]] <- as.double(x)
      }
    }
  }

  .words$require_that <- function(holds, ...) {
    if (isFALSE(as.vector(holds))) refuse(paste(lapply(list(...), shown), collapse = ""))
  }
  .words$years_where <- function(years, ...) paste(years[c(...) %in% TRUE], collapse = ", ")

  .words$results <- function(limits, steps) {
    for (limit in limits[!is.finite(unlist(steps[limits]))]) {
      why <- attr(steps[[limit]], "why")
      if (is.null(why)) refuse(limit, " has no finite value, since it is too large")
      first <- Position(function(step) identical(attr(step, "why"), why), steps)
      if (why$is_missing) refuse(why$text)
      refuse(names(steps)[first], " has no finite value, since ", why$text)
    }
    structure(lapply(steps, as.double), limits = limits)
  }

  # The same rule, which refuses nothing. A step that has no value is NA.
  unchecked <- function(rule) {
    environment(rule) <- list2env(parent = environment(rule), list(
      check_arguments = function() NULL,
      require_that = function(...) NULL,
      results = function(limits, steps) lapply(steps, as.double)
    ))
    rule
  }

  # A value may be left out if the limits are the same throughout its range. Only the top of the
  # range must meet the requirements. A point at which a limit has no value says nothing about it.
  .words$across_ranges <- function(ranges) {
    frame <- parent.frame()
    rule <- parent.env(frame)$.rule
    values <- lapply(mget(names(formals(rule)), frame), as.double)
    ranges <- ranges[is.na(unlist(values[names(ranges)]))]
    at <- function(point, f) do.call(f, replace(values, names(ranges), as.list(point)))
    top <- at(vapply(ranges, max, 0), rule)
    count <- c({{ range_points }})[length(ranges)]
    grid <- expand.grid(lapply(ranges, function(ends) seq(ends[1], ends[2], length.out = count)))
    trials <- lapply(seq_len(nrow(grid)), function(row) at(grid[row, ], unchecked(rule)))
    for (limit in attr(top, "limits")) {
      ends <- range(unlist(lapply(trials, `[[`, limit)), finite = TRUE)
      if (diff(ends) > {{ tolerance }} * abs(ends[2])) {
        refuse(paste(names(ranges), collapse = " or "), " is needed: ", limit,
               " could be anything from ", shown(ends[1]), " to ", shown(ends[2]))
      }
    }
    top
  }

  # ---- Defining a rule, and checking it ----

  rules <- list()

  rule <- function(name, f, arguments, limits) {
    home <- new.env(parent = .words)
    home$.arguments <- eval(substitute(arguments), home)
    home$.rule <- eval(substitute(f), home)
    rules[[name]] <<- list(f = home$.rule, limits = eval(substitute(limits), home))
    home$.rule
  }

  check_if_run <- function() {
    if (sys.nframe() > 1) return(invisible())
    for (name in names(rules)) {
      found <- rules[[name]]$f()
      for (limit in names(rules[[name]]$limits)) {
        theirs <- rules[[name]]$limits[[limit]]
        cat(name, ": ", limit, " = ", shown(found[[limit]]), "\n", sep = "")
        if (abs(found[[limit]] - theirs[1]) > 1e-9 * max(abs(theirs))) {
          refuse(limit, " differs from tacbook's ", format(theirs[1], digits = 15))
        }
      }
    }
    cat("Every limit agrees with tacbook's.\n")
  }

  environment()
})
