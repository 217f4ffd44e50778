;; What a blame message says of each kind of fault, in Racket's words.

(define (mismatch name value)
  (explained (lambda (expected given) (text "\n  ~a: ~a\n  ~a: ~e" expected (on-one-line name) given value))))

(define (explained explain)
  (fault explain '()))

(define (described wanted value more)
  (explained (lambda (expected given) (text "\n  ~a: ~a\n  ~a: ~e~a" expected wanted given value more))))

(define (not-a wanted value)
  (explained (lambda (expected given) (text ";\n ~a ~a\n  ~a: ~e" expected wanted given value))))

(define (wrong-list value size)
  (if (list? value)
      (explained (lambda (expected given)
                   (text "\n  ~a: a list of ~a\n  ~a: ~a\n  complete list: ~e"
                         expected (counted size "element") given (counted (length value) "element") value)))
      (not-a "a list" value)))

(define (wrong-vector value size)
  (described (text "a vector of ~a" (counted size "element")) value ""))

(define (saying words value)
  (explained (lambda (expected given) (text "~a\n  ~a: ~e" words given value))))

(define (in-words words)
  (explained (lambda (expected given) words)))

;; `description` counts only if it is a string.
(define (broken-condition keyword description names arguments)
  (define (shown names arguments)
    (if (pair? names)
        (text "\n      ~a: ~e~a" (car names) (car arguments) (shown (cdr names) (cdr arguments)))
        ""))
  (explained (lambda (expected given)
               (cond [(string? description) (text ";\n ~a~a" description (shown names arguments))]
                     [(pair? names)
                      (text "\n  ~a condition violation; variables are:~a" keyword (shown names arguments))]
                     [else (text "\n  ~a condition" keyword)]))))

(define (wrong-results results wanted)
  (explained (lambda (expected given)
               (text ";\n expected ~a, returned ~a" (counted wanted "value") (counted (length results) "value")))))

;; `arrows` has, for each way to call the function, the list that `calls-fewest` and its like read.
(define (wrong-procedure value arrows)
  (if (procedure? value)
      (described (string-append "a procedure that " (first-lack value arrows)) value (what-it-accepts value))
      (described "a procedure" value "")))

(define (first-lack procedure arrows)
  (let* ([calls (car arrows)]
         [keywords (%procedure-keywords procedure)]
         [refused (first-outside (calls-allowed calls) (cdr keywords))]
         [demanded (first-outside (car keywords) (calls-required calls))])
    (cond [(not (accepts-counts? procedure (calls-fewest calls) (calls-most calls)))
           (text "accepts ~a~a"
                 (counted (or (calls-most calls) (calls-fewest calls)) "non-keyword argument")
                 (if (calls-most calls) "" " and arbitrarily many more"))]
          [refused (text "accepts the ~a keyword argument" refused)]
          [demanded (text "does not require the ~a keyword argument" demanded)]
          [else (first-lack procedure (cdr arrows))])))

(define (what-it-accepts procedure)
  (let next ([mask (procedure-arity-mask procedure)] [count 0] [before ""])
    (define (line counts)
      (text "\n  ~a accepts: ~a~a" (or (object-name procedure) "it") before counts))
    (cond [(eq? mask 0) (line "no arguments at all")]
          [(eq? mask 1) (line (counted count "argument"))]
          [(eq? mask -1) (line (text "~a or arbitrarily many more arguments" count))]
          [else (next (arithmetic-shift mask -1)
                      (+ count 1)
                      (if (odd? mask) (text "~a~a or " before count) before))])))

;; `keywords` pairs each keyword that the program knows with its argument, or with the absent mark.
(define (wrong-call arguments keywords arrows)
  (define passed
    (let keep ([keywords keywords])
      (cond [(null? keywords) '()]
            [(%absent? (cdr (car keywords))) (keep (cdr keywords))]
            [else (cons (car (car keywords)) (keep (cdr keywords)))])))
  (define calls (if (pair? arrows) (car arrows) '(0 0 () ())))
  (define unexpected (first-outside passed (calls-allowed calls)))
  (define missing (first-outside (calls-required calls) passed))
  (fault (lambda (expected given)
           (cond [(and unexpected (null? (calls-allowed calls)))
                  (text "\n  ~a: no keywords\n  ~a: ~a" expected given unexpected)]
                 [unexpected (text "\n  received: unexpected keyword argument ~a" unexpected)]
                 [missing (text "\n  ~a required keyword ~a" expected missing)]
                 [else (text "\n  received: ~a\n  ~a: ~a"
                             (counted (length arguments) "argument") expected (counts-of arrows))]))
         '()))

(define (counts-of arrows)
  (if (null? arrows)
      "no call"
      (let ([fewest (calls-fewest (car arrows))] [most (calls-most (car arrows))])
        (text "~a~a~a"
              (cond [(not most) "at least "] [(eq? fewest most) ""] [else (text "~a to " fewest)])
              (counted (or most fewest) "non-keyword argument")
              (if (pair? (cdr arrows)) (string-append ", or " (counts-of (cdr arrows))) "")))))
