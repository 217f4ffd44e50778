;; `racket/require-transform` and `racket/require`.
;;
;; A transformer needs to know where each import is from, which the expander forgets. So `expand-import` asks it only
;; what a module exports, and a transformer's result goes back to it as `only-in` of each module.

;; The plain name is that of a form of `racket/unit`.
(struct %imported (local-id src-sym src-mod-path mode req-mode orig-mode orig-stx))
(define-alias %racket/require-transform:import %imported)
(define-alias make-import %imported)
(define-alias import? %imported?)
(define-alias import-local-id %imported-local-id)
(define-alias import-src-sym %imported-src-sym)
(define-alias import-src-mod-path %imported-src-mod-path)
(define-alias import-mode %imported-mode)
(define-alias import-req-mode %imported-req-mode)
(define-alias import-orig-mode %imported-orig-mode)
(define-alias import-orig-stx %imported-orig-stx)

(struct import-source (mod-path-stx mode))
(define-alias make-import-source import-source)

;; The value holds the function itself too, for `expand-import`.
(define (make-require-transformer transformer)
  (%expect 'make-require-transformer [transformer procedure?])
  (%extension 'require
              (λ (spec) (call-with-values (λ () (transformer spec)) %imports->spec))
              (%extension 'imports transformer #f)))

(define (require-transformer? value) (%plays? value 'require))
(define (syntax-local-require-certifier) (λ (syntax [key #f] [introduce #f]) syntax))

(define (%imports->spec imports sources)
  (%expect 'require
           [imports "(listof import?)" (and (list? imports) (andmap import? imports))]
           [sources "(listof import-source?)" (and (list? sources) (andmap import-source? sources))])
  (define (origin each) (list (%plain-datum (import-src-mod-path each)) (import-req-mode each) (import-orig-mode each)))
  (define (from-one-origin group)
    (let ([model (car group)])
      #`(for-meta #,(import-req-mode model)
                  (only-meta-in #,(import-orig-mode model)
                                (only-in #,(datum->syntax #f (import-src-mod-path model))
                                         #,@(map (λ (each) (list (import-src-sym each) (import-local-id each))) group))))))
  (define (without-names source)
    #`(for-meta #,(import-source-mode source) (only-in #,(import-source-mod-path-stx source))))
  #`(combine-in #,@(map without-names sources) #,@(map from-one-origin (group-by origin imports))))

(define (expand-import spec)
  (%expect 'expand-import [spec syntax?])
  (let ([both (%expand-import spec 0)])
    (values (car both) (cdr both))))

;; Gives a pair of the imports and their sources. `shift` is that of the `for-meta` forms around.
(define (%expand-import spec shift)
  (define (all specs shift)
    (let ([each (map (λ (spec) (%expand-import spec shift)) (syntax->list specs))])
      (cons (append-map car each) (append-map cdr each))))
  (define (shifted by specs) (all specs (%phase+ shift by)))
  (define (changed specs change)
    (let ([both (all specs shift)])
      (cons (change (car both)) (cdr both))))
  (syntax-case spec (combine-in for-syntax for-template for-label for-meta only-meta-in only-in except-in rename-in prefix-in)
    [(combine-in inner ...) (shifted 0 #'(inner ...))]
    [(for-syntax inner ...) (shifted 1 #'(inner ...))]
    [(for-template inner ...) (shifted -1 #'(inner ...))]
    [(for-label inner ...) (shifted #f #'(inner ...))]
    [(for-meta level inner ...) (shifted (syntax-e #'level) #'(inner ...))]
    [(only-meta-in level inner ...)
     (changed #'(inner ...)
              (λ (imports) (filter (λ (each) (eqv? (import-mode each) (%phase+ shift (syntax-e #'level)))) imports)))]
    [(only-in inner name ...) (changed #'(inner) (λ (imports) (car (%picked-imports imports #'(name ...) spec))))]
    [(except-in inner name ...) (changed #'(inner) (λ (imports) (cdr (%picked-imports imports #'(name ...) spec))))]
    [(rename-in inner name ...)
     (changed #'(inner) (λ (imports) (let ([both (%picked-imports imports #'(name ...) spec)]) (append (car both) (cdr both)))))]
    [(prefix-in prefix inner)
     (changed #'(inner) (λ (imports) (%respelled-imports imports (λ (text) (format "~a~a" (syntax-e #'prefix) text)))))]
    [(head . _)
     (and (identifier? #'head) (require-transformer? (syntax-local-value #'head (λ () #f))))
     (%transformed-import (syntax-local-value #'head) spec shift)]
    [_ (%module-imports spec shift)]))

(define (%phase+ left right) (and left right (+ left right)))

(define (%module-imports path shift)
  (cons (for/list ([found (in-list (%kernel imports #`(for-meta #,shift #,path)))])
          (let ([name (car found)] [mode (cadr found)])
            (make-import name (syntax-e name) path mode shift (- mode shift) path)))
        (list (import-source path shift))))

(define (%transformed-import value spec shift)
  (let ([transformer (%transformer-for value 'imports)] [introduce (make-syntax-introducer)])
    (%expand-import (if transformer
                        (call-with-values (λ () (transformer spec)) %imports->spec)
                        (introduce ((%transformer-for value 'require) (introduce spec))))
                    shift)))

(define (%import-as each name)
  (struct-copy %imported each [local-id name]))

;; A pair of the imports that the clauses name, as they rename them, and the others.
(define (%picked-imports imports clauses spec)
  (let ([by-name (make-hasheq)] [taken (make-hasheq)])
    (for ([each (in-list imports)])
      (hash-update! by-name (syntax-e (import-local-id each)) (λ (others) (cons each others)) '()))
    (define (pick old new)
      (hash-set! taken (syntax-e old) #t)
      (map (λ (each) (%import-as each new))
           (hash-ref by-name (syntax-e old)
                     (λ () (raise-syntax-error #f "identifier not included in nested require spec" spec old)))))
    (let ([picked (append-map (λ (clause) (syntax-case clause () [(old new) (pick #'old #'new)] [_ (pick clause clause)]))
                              (syntax->list clauses))])
      (cons picked (filter (λ (each) (not (hash-ref taken (syntax-e (import-local-id each)) #f))) imports)))))

;; `respell` takes the text of a name, and gives its new text, or false to leave it out.
(define (%respelled-imports imports respell)
  (filter-map (λ (each)
                (let* ([name (import-local-id each)] [symbol (%respelled (syntax-e name) respell)])
                  (and symbol (%import-as each (datum->syntax name symbol name)))))
              imports))

(define (%respelled symbol respell)
  (let ([text (respell (symbol->string symbol))])
    (%expect 'filter [text "(or/c string? #f)" (or (not text) (string? text))])
    (and text (string->symbol text))))

(define (%matching regexp spec)
  (unless (regexp? (syntax-e regexp))
    (raise-syntax-error #f "expected a literal regular expression" spec regexp))
  (λ (text) (and (regexp-match? (syntax-e regexp) text) text)))

;; `racket/require`

(define (%filtered-import spec respell)
  (let-values ([(imports sources) (expand-import spec)])
    (values (%respelled-imports imports respell) sources)))

(define-syntax filtered-in
  (make-require-transformer
   (λ (spec) (syntax-case spec () [(_ respell inner) (%filtered-import #'inner (syntax-local-eval #'respell))]))))

(define-syntax matching-identifiers-in
  (make-require-transformer
   (λ (spec) (syntax-case spec () [(_ regexp inner) (%filtered-import #'inner (%matching #'regexp spec))]))))

(define-syntax subtract-in
  (make-require-transformer
   (λ (spec)
     (syntax-case spec ()
       [(_ inner other ...)
        (let ([unwanted (for/hash ([each (in-list (car (%expand-import #'(combine-in other ...) 0)))])
                          (values (symbol->string (syntax-e (import-local-id each))) #t))])
          (%filtered-import #'inner (λ (text) (and (not (hash-ref unwanted text #f)) text))))]))))

(define-syntax multi-in
  (%extension 'require
              (λ (spec)
                (syntax-case spec ()
                  [(_ first more ...) #`(combine-in #,@(%multiplied-paths (syntax->list #'(first more ...)) spec))]))
              #f))

(define (%multiplied-paths groups spec)
  (let* ([choices (map (λ (group) (map syntax-e (or (syntax->list group) (list group)))) groups)]
         [as-path (cond
                    [(andmap string? (apply append choices)) values]
                    [(andmap symbol? (apply append choices)) string->symbol]
                    [else (raise-syntax-error #f "expected either all strings or all identifiers" spec)])])
    (for/list ([parts (in-list (apply cartesian-product choices))])
      (datum->syntax spec (as-path (string-join (map ~a parts) "/")) spec))))
