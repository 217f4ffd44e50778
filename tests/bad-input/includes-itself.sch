;; expect: refused included in a cycle
;; racket: no
(include "includes-itself.sch")
