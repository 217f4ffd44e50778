#lang racket/base
;; Prints a line for each case: its name, and the microseconds that it takes at a usual size and at ten times that.
(provide time-cases each scattered)

(define usual-size 1000)
(define least-milliseconds 12)

;; The bindings make the data for a size. A case is a call, which is named by its text.
(define-syntax-rule (time-cases size (binding ...) case ...)
  (time-all (λ (size) (let* (binding ...) (list (cons 'case (λ () case)) ...)))))

;; Evaluates a call for each item of a list.
(define-syntax-rule (each name items call)
  (let loop ([rest items])
    (unless (null? rest)
      (let ([name (car rest)]) (set-box! latest call))
      (loop (cdr rest)))))

;; Results go here, so that no compiler can drop their computation.
(define latest (box #f))

;; Distinct natural numbers in no order.
(define (scattered size)
  (for/list ([i (in-range size)]) (modulo (* i i i 7919) 1000037)))

(define (microseconds run)
  (define (milliseconds count)
    (define start (current-process-milliseconds))
    (for ([turn (in-range count)]) (set-box! latest (run)))
    (- (current-process-milliseconds) start))
  (let loop ([count 1])
    (define taken (milliseconds count))
    (if (< taken least-milliseconds)
        (loop (* count (if (< taken 3) 4 2)))
        (/ (* 1000.0 (max 1 (min taken (milliseconds count)))) count))))

(define (time-all cases-at)
  (define wanted (regexp (apply string-append (vector->list (current-command-line-arguments)))))
  (for ([usual (cases-at usual-size)] [tenfold (cases-at (* 10 usual-size))])
    (define name (format "`~s`" (car usual)))
    (when (regexp-match? wanted name)
      (printf "~a\t~a\t~a\n" name (microseconds (cdr usual)) (microseconds (cdr tenfold))))))
