;; The syntax classes and the literal set that come with `syntax/parse`.

;; A class without attributes. `test` is the code of a predicate on a term's content.
(struct %test-class (test description))

(define (%not-keyword? content) (not (keyword? content)))

(define-syntax %syntax/parse:expr (%test-class '%not-keyword? "expression"))
(define-syntax %syntax/parse:identifier (%test-class 'symbol? "identifier"))
(define-syntax %syntax/parse:boolean (%test-class 'boolean? "boolean"))
(define-syntax %syntax/parse:character (%test-class 'char? "character"))
(define-syntax %syntax/parse:keyword (%test-class 'keyword? "keyword"))
(define-syntax %syntax/parse:number (%test-class 'number? "number"))
(define-syntax %syntax/parse:integer (%test-class 'integer? "integer"))
(define-syntax %syntax/parse:exact-integer (%test-class 'exact-integer? "exact-integer"))
(define-syntax %syntax/parse:str (%test-class 'string? "string"))
(define-syntax %syntax/parse:exact-positive-integer (%test-class 'exact-positive-integer? "exact-positive-integer"))
(define-syntax %syntax/parse:exact-nonnegative-integer
  (%test-class 'exact-nonnegative-integer? "exact-nonnegative-integer"))

(define-alias %syntax/parse:id %syntax/parse:identifier)
(define-alias %syntax/parse:nat %syntax/parse:exact-nonnegative-integer)
(define-alias %syntax/parse:char %syntax/parse:character)

;; Four of Racket's functions also stand for classes.
(define (%function-as-class name)
  (cond
    [(%is-name? name (quote-syntax string)) (%test-class 'string? "string")]
    [(%is-name? name (quote-syntax bytes)) (%test-class 'bytes? "bytes")]
    [(%is-name? name (quote-syntax regexp)) (%test-class 'regexp? "regexp")]
    [(%is-name? name (quote-syntax byte-regexp)) (%test-class 'byte-regexp? "byte-regexp")]
    [else #f]))

(define-syntax %syntax/parse:static (%syntax-class (quote-syntax %match-static) #f '((value 0)) #f))
(define-alias %syntax/parse/pre:static %syntax/parse:static)

(define (%match-static accepts? [description #f])
  (λ (at fail cut role succeed)
    (let* ([name (%input-term at)]
           [inside (%described at 'term description role)]
           [found (and (identifier? name) (syntax-transforming?) (%kernel value name 'plain))])
      (cond
        [(not (identifier? name)) (%reject-term inside "identifier" #f fail)]
        [(and (pair? found) (accepts? (car found)))
         (syntax-parse-state-cons! 'literals name)
         (succeed at fail (car found))]
        [else (%reject (%with-step inside 'post) #f fail)]))))

;; `expr/c`

(define-syntax expr/c (%syntax-class (quote-syntax %match-contracted) #f '((c 0)) "expr/c"))

;; An argument is checked as that of a function of the macro's, so the blame falls as it would there. The phase does
;; not matter, since the prelude's names are bound at all of them.
(define (%match-contracted written #:arg? [is-argument? #t] #:positive [positive 'from-macro]
                           #:negative [negative 'use-site] #:name [name #f] #:macro [macro #f]
                           #:context [context (current-syntax-context)] #:phase [phase #f])
  (%expect 'expr/c [written syntax?])
  (λ (at fail cut role succeed)
    (if (keyword? (%input-content at))
        (%reject-term (%described at 'term "expr/c" role) "expression" #f fail)
        (let* ([term (%input-syntax at)]
               [parties (map (λ (party) (%party-name party written (or context term))) (list positive negative))]
               [who (%plain-datum (or macro (%form-name context)))]
               [blame `(,@parties ,(if name (format "~a (~a)" who (%plain-datum name)) `',who) #f)]
               [code (if is-argument?
                         `((contract (-> ,written any) (λ (value) value) ,@blame) ,term)
                         `(contract ,written ,term ,@blame))])
          (succeed at fail (datum->syntax (quote-syntax here) code term))))))

;; A party is a file. The macro's is the one that its contract is written in.
(define (%party-name party written use)
  (let ([place (case party [(from-macro) written] [(use-site) use] [else party])])
    (cond
      [(string? place) place]
      [(and (syntax? place) (syntax-source place)) (format "~a" (syntax-source place))]
      [else "unknown"])))

;; Literal sets

(define-syntax kernel-literals
  (%literal-set
   (map (λ (name) (list (syntax-e name) name 0))
        (syntax->list
         (quote-syntax (begin begin0 define-values define-syntaxes begin-for-syntax set! let-values letrec-values
                        #%plain-lambda case-lambda if quote quote-syntax letrec-syntaxes+values with-continuation-mark
                        #%expression #%plain-app #%top #%datum #%variable-reference module module* #%provide #%require
                        #%declare #%plain-module-begin))))))
