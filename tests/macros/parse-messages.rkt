#lang racket/base
;; expect: output
;; When no clause of `syntax-parse` matches, the error tells of the failures that got furthest.
(require "lib/parse-checks.rkt" (for-syntax racket/base syntax/parse))

(begin-for-syntax
  (define-syntax-class entry (pattern (key:id value)))
  (define-syntax-class sealed #:opaque (pattern (key:id)))
  (define-splicing-syntax-class option #:description "an option" (pattern (~seq key:keyword value:expr))))

(parsed (m) [(_ x:id) 1])
(parsed (m) [(_ x:id ... y:nat) 1])
(parsed (m 1 2) [(_ x) 1])
(parsed (m 1) [(_ (x y)) 1])
(parsed (m a b 3) [(_ x:id ...) 1])
(parsed (m a 1) [(_ x:nat y) 1] [(_ x y:str) 1])
(parsed (m 1) [(_ (~or* x:id y:str (~literal if) (~datum a) (~datum b) #:c 2)) 1])
(parsed (m (a 1) (2 3)) [(_ e:entry ...) 1])
(parsed (m 5) [(_ (~var e entry #:role "the table")) 1])
(parsed (m (1)) [(_ s:sealed) 1])
(parsed (m (1)) [(_ (~or* (x:id) e:entry)) 1])
(parsed (m 1) [(_ o:option ... x:id) 1])
(parsed (m #:a) [(_ o:option ...) 1])
(parsed (m ((1 2))) [(_ (~describe "a table" (e:entry ...))) 1])
(parsed (m) [(_ (~alt (~once #:a #:name "the #:a flag") (~optional #:b)) ...) 1])
(parsed (m #:b #:b 1) [(_ (~optional #:b #:name "the #:b flag") ... _) 1])
(parsed (m 1) [(_ (~between x 2 3 #:name "numbers") ...) 1])
(parsed (m 1 2) [(_ (~once x #:too-many "one will do") ...) 1])
(parsed (m 1 2) [(_ x:nat y:id) 1] [(_ x y) #:fail-when #'x "too small" 1])
(parsed (m 1) [(_ x ...) #:with (y:id) #'(x ...) 1])
(parsed (m 1) [(_ (~or* x:str (~post y:id))) 1])
(parsed (a 1) #:context 'names [(x:id ...) 1])
(parsed (a 1) #:context #'(outer form) [(x:id ...) 1])
;;> m: expected more terms starting with identifier
;;>   at: ()
;;>   within: (m)
;;>   in: (m)
;;> m: expected more terms starting with identifier or exact-nonnegative-integer
;;>   at: ()
;;>   within: (m)
;;>   in: (m)
;;> m: unexpected term
;;>   at: 2
;;>   in: (m 1 2)
;;> m: bad syntax
;;>   in: (m 1)
;;> m: expected identifier
;;>   at: 3
;;>   in: (m a b 3)
;;> m: expected string
;;>   at: 1
;;>   in: (m a 1)
;;> m: expected identifier; expected string; expected the identifier `if'; expected one of these literal symbols: `a' or `b'; or expected one of these literals: #:c or 2
;;>   at: 1
;;>   in: (m 1)
;;> m: expected identifier
;;>   at: 2
;;>   in: (m (a 1) (2 3))
;;>   parsing context: 
;;>    while parsing entry
;;>     term: (2 3)
;;> m: expected entry for the table
;;>   at: 5
;;>   in: (m 5)
;;> m: expected sealed
;;>   at: (1)
;;>   in: (m (1))
;;> m: expected identifier
;;>   at: 1
;;>   in: (m (1))
;;>   parsing context: 
;;>    while parsing different things...
;;> m: expected keyword or expected identifier
;;>   at: 1
;;>   in: (m 1)
;;>   parsing context: 
;;>    while parsing different things...
;;> m: expected more terms starting with expression
;;>   at: ()
;;>   within: (m #:a)
;;>   in: (m #:a)
;;>   parsing context: 
;;>    while parsing an option
;;>     term: (#:a)
;;> m: expected identifier
;;>   at: 1
;;>   in: (m ((1 2)))
;;>   parsing context: 
;;>    while parsing entry
;;>     term: (1 2)
;;>    while parsing a table
;;>     term: ((1 2))
;;> m: missing required occurrence of the #:a flag
;;>   at: ()
;;>   within: (m)
;;>   in: (m)
;;> m: too many occurrences of the #:b flag or expected the literal ()
;;>   at: (1)
;;>   within: (m #:b #:b 1)
;;>   in: (m #:b #:b 1)
;;> m: too few occurrences of numbers
;;>   at: ()
;;>   within: (m 1)
;;>   in: (m 1)
;;> m: one will do
;;>   at: ()
;;>   within: (m 1 2)
;;>   in: (m 1 2)
;;> m: too small
;;>   at: 1
;;>   in: (m 1 2)
;;> m: expected identifier
;;>   at: 1
;;>   in: (m 1)
;;> m: expected identifier
;;>   at: 1
;;>   in: (m 1)
;;> names: expected identifier
;;>   at: 1
;;>   in: (a 1)
;;> outer: expected identifier
;;>   at: 1
;;>   in: (outer form)
