#lang racket/base
(require "../lib/shapes.rkt" racket/string)
(provide (except-out (all-from-out "../lib/shapes.rkt") count!) (prefix-out text: (all-from-out racket/string)))
