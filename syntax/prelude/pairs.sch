;; Taking pairs and short lists apart, and the constants.

(define null '())
(define empty '())
(define true #t)
(define false #f)
(define-alias empty? null?)
(define-alias cons? pair?)
(define-alias false? not)

;; Applies each step in turn to a value that must be a pair every time.
(define-syntax %descend
  (syntax-rules ()
    [(_ who expected whole part) part]
    [(_ who expected whole part step more ...)
     (begin
       (%assert expected (pair? part) (%wrong-argument who expected whole (%place)))
       (let ([next (step part)])
         (%descend who expected whole next more ...)))]))

(define-inline (caar v) (%descend 'caar "(cons/c pair? any/c)" v v car car))
(define-inline (cadr v) (%descend 'cadr "(cons/c any/c pair?)" v v cdr car))
(define-inline (cdar v) (%descend 'cdar "(cons/c pair? any/c)" v v car cdr))
(define-inline (cddr v) (%descend 'cddr "(cons/c any/c pair?)" v v cdr cdr))
(define-inline (caaar v) (%descend 'caaar "(cons/c (cons/c pair? any/c) any/c)" v v car car car))
(define-inline (caadr v) (%descend 'caadr "(cons/c any/c (cons/c pair? any/c))" v v cdr car car))
(define-inline (cadar v) (%descend 'cadar "(cons/c (cons/c any/c pair?) any/c)" v v car cdr car))
(define-inline (caddr v) (%descend 'caddr "(cons/c any/c (cons/c any/c pair?))" v v cdr cdr car))
(define-inline (cdaar v) (%descend 'cdaar "(cons/c (cons/c pair? any/c) any/c)" v v car car cdr))
(define-inline (cdadr v) (%descend 'cdadr "(cons/c any/c (cons/c pair? any/c))" v v cdr car cdr))
(define-inline (cddar v) (%descend 'cddar "(cons/c (cons/c any/c pair?) any/c)" v v car cdr cdr))
(define-inline (cdddr v) (%descend 'cdddr "(cons/c any/c (cons/c any/c pair?))" v v cdr cdr cdr))
(define-inline (caaaar v)
  (%descend 'caaaar "(cons/c (cons/c (cons/c pair? any/c) any/c) any/c)" v v car car car car))
(define-inline (caaadr v)
  (%descend 'caaadr "(cons/c any/c (cons/c (cons/c pair? any/c) any/c))" v v cdr car car car))
(define-inline (caadar v)
  (%descend 'caadar "(cons/c (cons/c any/c (cons/c pair? any/c)) any/c)" v v car cdr car car))
(define-inline (caaddr v)
  (%descend 'caaddr "(cons/c any/c (cons/c any/c (cons/c pair? any/c)))" v v cdr cdr car car))
(define-inline (cadaar v)
  (%descend 'cadaar "(cons/c (cons/c (cons/c any/c pair?) any/c) any/c)" v v car car cdr car))
(define-inline (cadadr v)
  (%descend 'cadadr "(cons/c any/c (cons/c (cons/c any/c pair?) any/c))" v v cdr car cdr car))
(define-inline (caddar v)
  (%descend 'caddar "(cons/c (cons/c any/c (cons/c any/c pair?)) any/c)" v v car cdr cdr car))
(define-inline (cadddr v)
  (%descend 'cadddr "(cons/c any/c (cons/c any/c (cons/c any/c pair?)))" v v cdr cdr cdr car))
(define-inline (cdaaar v)
  (%descend 'cdaaar "(cons/c (cons/c (cons/c pair? any/c) any/c) any/c)" v v car car car cdr))
(define-inline (cdaadr v)
  (%descend 'cdaadr "(cons/c any/c (cons/c (cons/c pair? any/c) any/c))" v v cdr car car cdr))
(define-inline (cdadar v)
  (%descend 'cdadar "(cons/c (cons/c any/c (cons/c pair? any/c)) any/c)" v v car cdr car cdr))
(define-inline (cdaddr v)
  (%descend 'cdaddr "(cons/c any/c (cons/c any/c (cons/c pair? any/c)))" v v cdr cdr car cdr))
(define-inline (cddaar v)
  (%descend 'cddaar "(cons/c (cons/c (cons/c any/c pair?) any/c) any/c)" v v car car cdr cdr))
(define-inline (cddadr v)
  (%descend 'cddadr "(cons/c any/c (cons/c (cons/c any/c pair?) any/c))" v v cdr car cdr cdr))
(define-inline (cdddar v)
  (%descend 'cdddar "(cons/c (cons/c any/c (cons/c any/c pair?)) any/c)" v v car cdr cdr cdr))
(define-inline (cddddr v)
  (%descend 'cddddr "(cons/c any/c (cons/c any/c (cons/c any/c pair?)))" v v cdr cdr cdr cdr))

(define-inline (first items) (%expect-non-empty 'first items) (car items))
(define-inline (rest items) (%expect-non-empty 'rest items) (cdr items))

;; The element after as many others as there are steps.
(define-syntax-rule (%later-element who items step ...)
  (begin
    (%expect who [items list?])
    (%step-along who items items step ... car)))

(define-syntax %step-along
  (syntax-rules ()
    [(_ who whole part) part]
    [(_ who whole part step more ...)
     (begin
       (%assert "a longer list" (pair? part) (%too-few-elements who whole (%place)))
       (let ([next (step part)])
         (%step-along who whole next more ...)))]))

(define (%too-few-elements who items place)
  (%raise-formatted place "~a: list contains too few elements\n  list: ~e" (list who items)))

(define-inline (second items) (%later-element 'second items cdr))
(define-inline (third items) (%later-element 'third items cdr cdr))
(define-inline (fourth items) (%later-element 'fourth items cdr cdr cdr))
(define-inline (fifth items) (%later-element 'fifth items cdr cdr cdr cdr))
(define-inline (sixth items) (%later-element 'sixth items cdr cdr cdr cdr cdr))
(define-inline (seventh items) (%later-element 'seventh items cdr cdr cdr cdr cdr cdr))
(define-inline (eighth items) (%later-element 'eighth items cdr cdr cdr cdr cdr cdr cdr))
(define-inline (ninth items) (%later-element 'ninth items cdr cdr cdr cdr cdr cdr cdr cdr))
(define-inline (tenth items) (%later-element 'tenth items cdr cdr cdr cdr cdr cdr cdr cdr cdr))

(define-inline (last-pair items)
  (%expect 'last-pair [items pair?])
  (let loop ([items items])
    (if (pair? (cdr items)) (loop (cdr items)) items)))

(define-inline (last items)
  (%expect-non-empty 'last items)
  (car (last-pair items)))
