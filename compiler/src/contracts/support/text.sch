;; Writing messages, and the names of contracts in them.

(define-syntax-rule (text template argument ...)
  (%format 'contract template (list argument ...)))

(define (counted count noun)
  (text "~a ~a~a" count noun (if (eq? count 1) "" "s")))

(define (joined describe items)
  (if (pair? items)
      (string-append (describe (car items)) (joined describe (cdr items)))
      ""))

(define (form? name)
  (and (pair? name) (list? name)))

(define (on-one-line name)
  (cond [(symbol? name) (symbol->string name)]
        [(not (form? name)) (%write-string name)]
        [(and (eq? (car name) 'quote) (pair? (cdr name))) (string-append "'" (on-one-line (car (cdr name))))]
        [else (parenthesised name " " on-one-line)]))

;; A form that is wider than `width` gets a line for each item. `break` starts a line under it.
(define (laid-out name break width)
  (let ([line (on-one-line name)]
        [inner (string-append break " ")])
    (if (and (form? name) (> (string-length line) width))
        (parenthesised name inner (lambda (item) (laid-out item inner (max 30 (- width 1)))))
        line)))

(define (parenthesised items separator describe)
  (text "(~a~a)" (describe (car items)) (joined (lambda (item) (string-append separator (describe item))) (cdr items))))
