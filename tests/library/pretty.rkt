#lang racket
(require "lib/probe.rkt")

(struct point (x y) #:transparent)
(struct secret (x))

(define ring (vector 'first 'second (list 'third 'fourth)))
(vector-set! ring 0 ring)

(define samples
  (list 'a "text" '() (range 18) '(1 2 (3 4 . five) . tail)
        '("a (string" #\( #\space #\) |a b| a=b #"by\"tes" #rx"a b" #:key 1.5)
        '(quote (quasiquote (one (unquote two) (unquote-splicing three) (syntax four))))
        (list (point 1 '(2 3)) (point "a long string" (vector 'x (point 'left 'right))) (secret 1))
        (hash 'alpha '(1 2 3 4 5 6) 'beta (hasheq 'gamma "delta") 'epsilon (box '(zeta eta theta)))
        (hash 'where (point 10000000 20000000) 'what (cons (point 1 2) 3))
        (list car (void) (string->path "a b/c") (mcons 1 (mcons "two" '())) (set 'member))
        ring '(first-of-all second-of-all quote last)
        '(define (walk tree depth) (if (pair? tree) (cons (walk (car tree) 1) (walk (cdr tree) 2)) (list tree depth)))
        '(let loop ((index 0) (total 0)) (cond ((= index limit) total) (else (loop (+ index 1) (+ total index)))))
        '(module name racket (require first-library second-library) (begin (display "one") (display "two")))
        '(λ (x) (case (kind-of x) ((small medium) (and (ready? x) (willing? x))) (else (set! count (+ count 1)))))
        '(do ((i 0 (+ i 1))) ((= i 10) (finish i)) (when (odd? i) (let* ((a i) (b a)) (show a b))))))

(for* ([sample samples] [columns '(16 40)] [show (list pretty-print pretty-write pretty-display)])
  (parameterize ([pretty-print-columns columns])
    (show sample)))

(pretty-print (range 40))
(pretty-print-handler (void))
(try (pretty-format (range 8) 10)
     (pretty-format '("a" "b") 4 #:mode 'display)
     (pretty-format (range 40) 'infinity #:mode 'write)
     (call-with-output-string (λ (port) (pretty-write '(1 2) port #:newline? #f)))
     (pretty-format 1 10 #:mode 'other)
     (pretty-print 1 'port)
     (pretty-print-columns 'wide))
