#lang racket
;; expect: output
;; Conditionals, `do` and quotation.
(cond [(assv 2 '((1 . a) (2 . b))) => cdr] [else 'none])
(cond [#f 1] [(memq 'b '(a b c))])
(void? (cond [#f 1]))
(cond [#t (define x 2) (* x x)])
(let ([else #f]) (cond [else 1] [#t 2]))
(map (λ (v) (case v [(1 2) 'small] [("s" #\c) 'text] [((1 2) #(3) ()) 'data] [(a #:k) 'name] [else 'other]))
     (list 2 2.0 (string #\s) #\c (list 1 2) (vector 3) '() 'a '#:k))
(list (and) (or) (and 1 2) (or #f 3) (nand 1 #f) (nor #f #f) (implies #f 1) (implies 1 2) (xor 1 #f))
(when (> 2 1) (define a 1) (+ a 1))
(unless #t 1)
(do ([i 0 (+ i 1)] [fixed 'x]) ((= i 2) (display "end ") fixed) (display i))
(do ([i 0 (+ i 1)]) ((= i 2)))
((thunk 1))
((thunk* 2) 'a 'b)
(define xs '(1 2))
`(a ,@xs b ,(car xs) . ,(cdr xs))
`#(0 ,@xs)
`#&,(length xs)
`(1 `(2 ,(3 ,(+ 1 3) ,@xs)))
`(,@xs . tail)
`#hash((k . ,xs))
'#hasheq((k . (1 2)))
''a
(1 . < . 2)
(let ([f (λ () '(1))]) (eq? (f) (f)))
(list #e1.5 #x-1F #b101 1/2 1e3 -inf.0 #\space #\λ #\u41 '|a b| #"by" #true "\x41;\n")
#;(not read) #| nor #| this |# |#
#<<END
two "raw"
lines\
END
;;> 'b
;;> '(b c)
;;> #t
;;> 4
;;> 2
;;> '(small other text text data data data name name)
;;> '(#t #f 2 3 #t #t #t 2 1)
;;> 2
;;> 01end 'x
;;> 1
;;> 2
;;> '(a 1 2 b 1 2)
;;> '#(0 1 2)
;;> '#&2
;;> '(1 `(2 ,(3 4 1 2)))
;;> '(1 2 . tail)
;;> '#hash((k . (1 2)))
;;> '#hasheq((k . (1 2)))
;;> ''a
;;> #t
;;> #t
;;> '(3/2 -31 5 1/2 1000.0 -inf.0 #\space #\λ #\A |a b| #"by" #t "A;\n")
;;> "two \"raw\"\nlines\\"
