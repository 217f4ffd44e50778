#lang racket
(require compatibility/mlist (prefix-in mz: mzlib/list) mzlib/string "lib/probe.rkt")

(define-syntax-rule (mlists) (list '() (mlist 1) (mlist 3 1 2) (mcons 1 2) '(1)))

(probe/values (mlist? mlength mlist->list mreverse mreverse! mappend) (mlists))
(probe/values (list->mlist) '(() (1 2) 3))
(probe/values (mlist-ref mlist-tail) (mlists) '(0 1 3))
(probe/values (mappend mappend!) (list '() (mlist 1 2)) (list '() (mlist 3)) (list '() (mlist 4) 5))
(probe/values (mmap mfor-each) (list -) (mlists))
(probe/values (mmap) (list list) (list (mlist 1 2)) (list (mlist 3 4) (mlist 3)))
(probe/values (mmemq mmemv mmember) '(1 9) (mlists))
(probe/values (massq massv massoc) '(1 9) (list '() (mlist (mcons 0 'a) (mcons 1 'b)) (mlist 1)))
(try (map (mlistof number?) (list (mlist 1 2) (mlist 'a) '(1)))
     (let ([ring (mlist 1 2 3)]) (mlist? (mappend! ring ring))))

(probe (mz:first mz:second mz:third mz:fourth mz:fifth mz:sixth mz:seventh mz:eighth mz:rest)
       '(() (1 2 . 3) (1 2 3 4 5 6 7 8)))
(probe/values (mz:quicksort mz:mergesort) '((3 1 2)) (list < >))
(probe/values (mz:merge-sorted-lists) '(() (1 3.0 5)) '(() (2 3)) (list <))

(probe/values (read-from-string read-from-string-all) '("" "a (1 \"b\")" #"2 3" "(1"))
(probe/values (read-from-string read-from-string-all) '("1" ")") (list #f exn? (λ () 'none) 5))
(probe/values (expr->string) '("a" (1 #\b)))
(try (let ([text (string-copy "aBß")]) (string-uppercase! text) text)
     (let ([text (string-copy "aBÉ")]) (string-lowercase! text) text))
