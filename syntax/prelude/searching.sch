;; Finding and removing elements of lists.

;; The first tail of `items` for whose first element, named `item`, `found?` is true.
(define-syntax-rule (%first-tail who (item items) found?)
  (let loop ([rest items])
    (cond
      [(pair? rest) (if (let ([item (car rest)]) found?) rest (loop (cdr rest)))]
      [else
       (%assert "list?" (null? rest) (%improper-list who items (%place)))
       #f])))

(define (%improper-list who items place)
  (%raise-formatted place
                    (if (memq who '(memq memv member)) "~a: not a proper list\n  in: ~e" "~a: not a proper list: ~e")
                    (list who items)))

(define-inline (memq wanted items) (%first-tail 'memq (item items) (eq? wanted item)))
(define-inline (memv wanted items) (%first-tail 'memv (item items) (eqv? wanted item)))

(define-inline member
  (case-lambda
    [(wanted items) (%first-tail 'member (item items) (equal? wanted item))]
    [(wanted items same?)
     (%expect 'member [same? procedure?])
     (%first-tail 'member (item items) (same? wanted item))]))

(define-inline (memf found? items)
  (%expect-predicate 'memf found?)
  (%first-tail 'memf (item items) (found? item)))

;; Like `%first-tail`, but gives the element.
(define-syntax-rule (%first-element who (item items) found?)
  (let loop ([rest items])
    (cond
      [(pair? rest) (let ([item (car rest)]) (if found? item (loop (cdr rest))))]
      [else
       (%assert "list?" (null? rest) (%improper-list who items (%place)))
       #f])))

(define-inline (findf found? items)
  (%expect-predicate 'findf found?)
  (%first-element 'findf (item items) (found? item)))

(define-syntax-rule (%first-entry who (key entries) found?)
  (%first-element who (entry entries)
                  (begin
                    (%assert "pair?" (pair? entry) (%non-pair who entry entries (%place)))
                    (let ([key (car entry)]) found?))))

(define (%non-pair who entry entries place)
  (%raise-formatted place "~a: non-pair found in list\n  non-pair: ~e\n  list: ~e" (list who entry entries)))

(define-inline (assq wanted entries) (%first-entry 'assq (key entries) (eq? wanted key)))
(define-inline (assv wanted entries) (%first-entry 'assv (key entries) (eqv? wanted key)))

(define-inline assoc
  (case-lambda
    [(wanted entries) (%first-entry 'assoc (key entries) (equal? wanted key))]
    [(wanted entries same?)
     (%expect 'assoc [same? procedure?])
     (%first-entry 'assoc (key entries) (same? wanted key))]))

(define-inline (assf found? entries)
  (%expect-predicate 'assf found?)
  (%first-entry 'assf (key entries) (found? key)))

(define-syntax-rule (%without-first who (item items) found?)
  (begin
    (%expect who [items list?])
    (let loop ([rest items])
      (if (pair? rest)
          (let ([item (car rest)])
            (if found? (cdr rest) (cons item (loop (cdr rest)))))
          '()))))

(define-inline (remq unwanted items) (%without-first 'remq (item items) (eq? unwanted item)))
(define-inline (remv unwanted items) (%without-first 'remv (item items) (eqv? unwanted item)))

(define-inline remove
  (case-lambda
    [(unwanted items) (%without-first 'remove (item items) (equal? unwanted item))]
    [(unwanted items same?)
     (%expect 'remove [same? procedure?])
     (%without-first 'remove (item items) (same? unwanted item))]))

(define-inline (remf drop? items)
  (%expect-predicate 'remf drop?)
  (%without-first 'remf (item items) (drop? item)))

(define-syntax-rule (%without-any who unwanted items same?)
  (begin
    (%expect who [unwanted list?] [items list?])
    (%keeping (item items) (not (%first-tail who (other unwanted) (same? other item))))))

(define-inline (remq* unwanted items) (%without-any 'remq* unwanted items eq?))
(define-inline (remv* unwanted items) (%without-any 'remv* unwanted items eqv?))

(define-inline remove*
  (case-lambda
    [(unwanted items) (%without-any 'remove* unwanted items equal?)]
    [(unwanted items same?)
     (%expect 'remove* [same? procedure?])
     (%without-any 'remove* unwanted items same?)]))

(define-inline (remf* drop? items)
  (%expect-predicate 'remf* drop?)
  (%expect 'remf* [items list?])
  (%keeping (item items) (not (drop? item))))

(define-inline (index-where items found?)
  (%expect 'index-where [items list?] [found? procedure?])
  (let loop ([items items] [index 0])
    (and (pair? items) (if (found? (car items)) index (loop (cdr items) (+ index 1))))))

(define-inline (indexes-where items found?)
  (%expect 'indexes-where [items list?] [found? procedure?])
  (let loop ([items items] [index 0])
    (cond
      [(not (pair? items)) '()]
      [(found? (car items)) (cons index (loop (cdr items) (+ index 1)))]
      [else (loop (cdr items) (+ index 1))])))

(define-inline (index-of items wanted [same? equal?])
  (%expect 'index-of [items list?] [same? procedure?])
  (index-where items (λ (item) (same? item wanted))))

(define-inline (indexes-of items wanted [same? equal?])
  (%expect 'indexes-of [items list?] [same? procedure?])
  (indexes-where items (λ (item) (same? item wanted))))

(define-syntax-rule (%best who measure items better?)
  (begin
    (%expect who [measure "(any/c . -> . real?)" (procedure? measure)])
    (%expect-non-empty who items)
    (let ([score-of (λ (item)
                      (let ([score (measure item)])
                        (%require "real?" (real? score) "~a: contract violation\n  expected: real?\n  result: ~e" who score)
                        score))])
      (let loop ([best (car items)] [best-score (score-of (car items))] [rest (cdr items)])
        (if (pair? rest)
            (let ([score (score-of (car rest))])
              (if (better? score best-score)
                  (loop (car rest) score (cdr rest))
                  (loop best best-score (cdr rest))))
            best)))))

(define-inline (argmin measure items) (%best 'argmin measure items <))
(define-inline (argmax measure items) (%best 'argmax measure items >))

;; An empty table that compares as `same?` does, or false if there is none. It goes by what the call says:
;; looking at the value would tell a comparison under a contract from one whose contract was removed.
(define-syntax %table-for
  (syntax-rules (equal? eqv? eq?)
    [(_ equal?) (make-hash)]
    [(_ eqv?) (make-hasheqv)]
    [(_ eq?) (make-hasheq)]
    [(_ same?) (and (%absent? same?) (make-hash))]))

(define-syntax-rule (%expect-comparison who same?)
  (unless (%absent? same?)
    (%expect who [same? procedure?])))

;; A function that says whether it has been given the same key before.
(define-inline (%repeat-detector table same?)
  (let ([seen '()])
    (λ (key)
      (cond
        [table (or (hash-has-key? table key) (begin (hash-set! table key #t) #f))]
        [(member key seen same?) #t]
        [else (set! seen (cons key seen)) #f]))))

(define-inline (remove-duplicates items [same? (%absent)] #:key [key-of #f])
  (%expect 'remove-duplicates [items list?])
  (%expect-comparison 'remove-duplicates same?)
  (let* ([repeated? (%repeat-detector (%table-for same?) same?)]
         [kept (%keeping (item items) (not (repeated? (if key-of (key-of item) item))))])
    (%known (or (pair? kept) (null? items)) kept)))

(define-inline (check-duplicates items [same? (%absent)] #:key [key-of #f] #:default [default #f])
  (%expect 'check-duplicates [items list?])
  (%expect-comparison 'check-duplicates same?)
  (when key-of (%expect-predicate 'check-duplicates key-of))
  (let* ([repeated? (%repeat-detector (%table-for same?) same?)]
         [tail (%first-tail 'check-duplicates (item items) (repeated? (if key-of (key-of item) item)))])
    (if tail (car tail) (%failure-result default))))

(define-inline (group-by key-of items [same? (%absent)])
  (%expect-predicate 'group-by key-of)
  (%expect 'group-by [items list?])
  (%expect-comparison 'group-by same?)
  (let ([table (%table-for same?)])
    (let loop ([items items] [groups '()])
      (if (pair? items)
          (let* ([key (key-of (car items))]
                 [group (if table (hash-ref table key #f) (assoc key groups (λ (new old) (same? old new))))])
            (cond
              [group
               (set-box! (cdr group) (cons (car items) (unbox (cdr group))))
               (loop (cdr items) groups)]
              [else
               (let ([group (cons key (box (list (car items))))])
                 (when table (hash-set! table key group))
                 (loop (cdr items) (cons group groups)))]))
          (map (λ (group) (reverse (unbox (cdr group)))) (reverse groups))))))
