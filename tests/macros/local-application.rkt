#lang racket
;; expect: output
;;> '(17 18)
;; A local binding of `#%app` counts, though the module defines none.
(let-syntax ([#%app (syntax-rules () [(_ part ...) (list part ...)])]) (17 18))
