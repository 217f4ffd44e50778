#lang racket
;; expect: refused does not support `for-space` in a raw
(#%require (for-space types racket/list))
