;; The expansion of `define-generics`.

;; `arguments` and `keywords` have each keyword before its variable. `rest` is a list of no variable or one. `position`
;; counts from one to the argument that is dispatched on.
(struct %signature (name property formals arguments optionals keywords rest self position))

;; A clause of `#:defaults`, with a name for each method's implementation.
(struct %generic-default (predicate dispatch definitions implementations))

;; Gives the methods, and a list with each option's keyword and operands.
(define (%generic-parts stx parts)
  (let loop ([parts parts] [methods '()] [options '()])
    (let* ([keyword (and (pair? parts) (keyword? (syntax-e (car parts))) (syntax-e (car parts)))]
           [count (if (eq? keyword '#:derive-property) 2 1)])
      (cond
        [(null? parts) (values (reverse methods) (reverse options))]
        [(not keyword) (loop (cdr parts) (cons (car parts) methods) options)]
        [(not (memq keyword '(#:defaults #:fast-defaults #:fallbacks #:defined-predicate #:defined-table #:derive-property)))
         (raise-syntax-error #f "invalid keyword argument" stx (car parts))]
        [(<= (length parts) count) (raise-syntax-error #f "expected a value after this keyword" stx (car parts))]
        [(and (= count 1) (assq keyword options)) (raise-syntax-error #f "duplicate option" stx (car parts))]
        [else (loop (list-tail parts (+ count 1)) methods (cons (cons keyword (take (cdr parts) count)) options))]))))

(define (%parse-generic-method stx interface method)
  (syntax-case method ()
    [(name . written)
     (identifier? #'name)
     (let loop ([written #'written] [formals '()] [arguments '()] [optionals '()] [keywords '()] [required '()])
       (define (finish rest)
         (let ([position (index-where (reverse required) (λ (variable) (eq? (syntax-e variable) (syntax-e interface))))])
           (unless position
             (raise-syntax-error #f "did not find the generic name among the required, by-position arguments" stx method))
           (%signature #'name (car (generate-temporaries (list #'name)))
                            (append (reverse formals) (if (null? rest) '() (car rest)))
                            (reverse arguments) (reverse optionals) (reverse keywords) rest
                            (list-ref (reverse required) position) (+ position 1))))
       (syntax-case written ()
         [() (finish '())]
         [rest (identifier? #'rest) (finish (list #'rest))]
         [(keyword [variable] . more)
          (and (keyword? (syntax-e #'keyword)) (identifier? #'variable))
          (loop #'more (list* #'[variable (%absent)] #'keyword formals) arguments optionals
                (list* #'variable #'keyword keywords) required)]
         [(keyword variable . more)
          (and (keyword? (syntax-e #'keyword)) (identifier? #'variable))
          (loop #'more (list* #'variable #'keyword formals) (list* #'variable #'keyword arguments) optionals keywords required)]
         [([variable] . more)
          (identifier? #'variable)
          (loop #'more (cons #'[variable (%absent)] formals) arguments (cons #'variable optionals) keywords required)]
         [(variable . more)
          (and (identifier? #'variable) (null? optionals))
          (loop #'more (cons #'variable formals) (cons #'variable arguments) optionals keywords (cons #'variable required))]
         [_ (raise-syntax-error #f "invalid method signature" stx method)]))]
    [_ (raise-syntax-error #f "expected a method identifier with formal arguments" stx method)]))

(define (%parse-generic-default stx clause methods)
  (let ([implementations (generate-temporaries (map %signature-name methods))])
    (syntax-case clause ()
      [(predicate #:dispatch dispatch definition ...)
       (%generic-default #'predicate #'dispatch #'(definition ...) implementations)]
      [(predicate definition ...) (%generic-default #'predicate #'predicate #'(definition ...) implementations)]
      [_ (raise-syntax-error #f "expected a predicate and definitions" stx clause)])))

(define (%generic-definitions stx name written options)
  (define (operands keyword) (cond [(assq keyword options) => cdr] [else '()]))
  (define (listed keyword)
    (append-map (λ (operand) (or (syntax->list operand) (raise-syntax-error #f "expected a list" stx operand)))
                (operands keyword)))
  (define (named template) (format-id name template name #:source name))
  (define methods (map (λ (method) (%parse-generic-method stx name method)) written))
  (define fast (map (λ (clause) (%parse-generic-default stx clause methods)) (listed '#:fast-defaults)))
  (define slow (map (λ (clause) (%parse-generic-default stx clause methods)) (listed '#:defaults)))
  (define fallbacks (%parse-generic-default stx #`(#t #,@(listed '#:fallbacks)) methods))
  (define derived (filter (λ (option) (eq? (car option) '#:derive-property)) options))
  (with-syntax ([(interface instance? contract) (map named '("gen:~a" "~a?" "~a/c"))]
                [(implements) (generate-temporaries (list name))]
                [(method ...) (map %signature-name methods)]
                [(property ...) (map %signature-property methods)]
                [((_ derived-property derivation) ...) derived]
                [(derived-value ...) (generate-temporaries derived)])
    (define (holds default value) #`(#,(%generic-default-predicate default) #,value))
    ;; `arm` gives the code for a default's implementation of the method.
    (define (dispatching defaults index value arm)
      (map (λ (default)
             #`[(#,(%generic-default-dispatch default) #,value) #,(arm (list-ref (%generic-default-implementations default) index))])
           defaults))
    (define (method-definitions method index)
      (with-syntax ([function (%signature-name method)]
                    [self (%signature-self method)]
                    [(otherwise call) (generate-temporaries (make-list 2 (%signature-name method)))]
                    [fallback (list-ref (%generic-default-implementations fallbacks) index)]
                    [(part ...) (list (%signature-arguments method) (%signature-optionals method)
                                      (%signature-keywords method) (%signature-rest method))])
        (define variables (filter identifier? (append-map syntax->list (syntax->list #'(part ...)))))
        ;; Each optional keyword doubles the code of a call, so a method that has any makes its calls in one place.
        (define is-shared? (pair? (%signature-keywords method)))
        (define (call-of implementation)
          (if is-shared? #`(call #,implementation #,@variables) #`(%call-given #,implementation part ...)))
        (define (calling implementation)
          #`(cond [#,implementation #,(call-of implementation)]
                  [fallback #,(call-of #'fallback)]
                  [else (raise-support-error 'function self)]))
        #`(begin
            #,@(if is-shared? (list #`(define (call found #,@variables) (%call-given found part ...))) '())
            (define (function . #,(%signature-formals method))
              (cond #,@(dispatching fast index #'self calling)
                    [else (%by-type (found #,(%signature-property method) self)
                                    #,(call-of #'found)
                                    (otherwise #,@variables))]))
            (define (otherwise #,@variables)
              (cond [(%by-type (found implements self) #t #f) #,(calling #'#f)]
                    #,@(dispatching slow index #'self calling)
                    [else (%assert instance? #f (%not-an-implementation 'function 'instance? #,(%signature-position method)
                                                                        self (%place)))])))))
    (define (is-defined method index)
      (define (given implementation) #`(and #,implementation #t))
      #`(cons '#,(%signature-name method)
              (cond #,@(dispatching fast index #'value given)
                    [(%by-type (found implements value) #t #f) (%by-type (found #,(%signature-property method) value) #t #f)]
                    #,@(dispatching slow index #'value given)
                    [else #f])))
    (define (table who)
      #`(begin (%expect '#,who [value instance?])
               (make-immutable-hasheqv (list #,@(map is-defined methods (range (length methods)))))))
    #`(begin
        (%define-property implements '#,name)
        (%define-property property 'method) ...
        (define-syntax-rule (interface)
          (%generic-interface ([method method] ...) [implements #t] [property method] ... [derived-property derived-value] ...))
        (define-syntax-rule (contract . clauses) (%unsupported "contracts on the methods of a generic interface"))
        (define (instance? value)
          (or #,@(map (λ (default) (holds default #'value)) fast)
              (%by-type (found implements value) #t #f)
              #,@(map (λ (default) (holds default #'value)) slow)))
        #,@(map method-definitions methods (range (length methods)))
        #,@(map (λ (default)
                  #`(%define-methods interface #,(%generic-default-implementations default) #,@(%generic-default-definitions default)))
                (append fast slow (list fallbacks)))
        #,@(map (λ (who) #`(define (#,who value) #,(table who))) (operands '#:defined-table))
        #,@(map (λ (who)
                  #`(define (#,who value . names)
                      (let ([defined #,(table who)]) (andmap (λ (name) (hash-ref defined name #f)) names))))
                (operands '#:defined-predicate))
        (define derived-value derivation) ...)))
