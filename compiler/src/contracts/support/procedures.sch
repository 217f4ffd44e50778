;; Which calls a procedure accepts.

;; The calls that one arrow of a contract allows. `most` is false if there is no limit.
(define (calls-fewest calls) (car calls))
(define (calls-most calls) (car (cdr calls)))
(define (calls-required calls) (car (cdr (cdr calls))))
(define (calls-allowed calls) (car (cdr (cdr (cdr calls)))))

(define (accepts-counts? procedure fewest most)
  (let ([from-fewest (arithmetic-shift (procedure-arity-mask procedure) (- fewest))]
        [wanted (if most (- (arithmetic-shift 2 (- most fewest)) 1) -1)])
    (= (bitwise-and from-fewest wanted) wanted)))

(define (accepts-calls? procedure calls)
  (let ([keywords (%procedure-keywords procedure)])
    (and (accepts-counts? procedure (calls-fewest calls) (calls-most calls))
         (not (first-outside (calls-allowed calls) (cdr keywords)))
         (not (first-outside (car keywords) (calls-required calls))))))

(define (accepts-only? procedure count)
  (and (= (procedure-arity-mask procedure) (arithmetic-shift 1 count))
       (null? (cdr (%procedure-keywords procedure)))))

;; The first of `items` that is not among `others`, or false.
(define (first-outside items others)
  (and (pair? items)
       (if (memq (car items) others) (first-outside (cdr items) others) (car items))))
