#lang racket/base
;; expect: output
;; Long lists match within the limit on a macro's steps, also when the match backtracks or fails.
(require "lib/parse-checks.rkt" (for-syntax racket/base syntax/parse))

(define-for-syntax numbers (datum->syntax #f (cons '#:start (for/list ([i 10000]) i))))

(parsed () [_ (syntax-parse numbers [(_ n:nat ...) (length (attribute n))])])
(parsed () [_ (syntax-parse numbers [(before ... #:start (~seq a b) ...) (length (attribute a))])])
(parsed () [_ (syntax-parse numbers #:context #'long [(_ n ... last:id) 'never])])
;;> 10000
;;> 5000
;;> long: expected more terms starting with any term or identifier
;;>   at: ()
;;>   within: (#:start 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 83 84...
;;>   in: long
