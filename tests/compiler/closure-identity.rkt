#lang racket
;; Closures stay distinct when nothing reads what they captured.
;; expect: output
;; stdin: 5
;;> 2
;;> 5
;;> '(fired fired #f)
;;> '(#t #f)
;;> '(5 #f)

(define (logger name) (λ () (displayln name)))
(hash-count (for/hash ([handler (list (logger "x") (logger "x"))]) (values handler #t)))

(define (token id) (λ () id))
(length (remove-duplicates (map token (range (read)))))

;; Only a check that can be proved reads `texts`.
(define (trigger texts) (λ () (string-length (car texts)) 'fired))
(define first-trigger (trigger (list (format "~a" 1))))
(define second-trigger (trigger (list (format "~a!" 2))))
(list (first-trigger) (second-trigger) (equal? first-trigger second-trigger))
(list (eq? first-trigger first-trigger) (eq? first-trigger second-trigger))

;; Only a contract that can be proved reads `bound`.
(define fives (for/list ([least 2]) (define bound (>=/c least)) (λ () (define/contract five bound 5) five)))
(list ((car fives)) (eq? (car fives) (cadr fives)))
