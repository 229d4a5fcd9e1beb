/*! Lowtide's card, built from card/ by scripts/build-card. MIT licence.
 * Includes Lit (Copyright 2017 Google LLC, BSD-3-Clause) and Material Design Icons (Pictogrammers, Apache-2.0). */
var q3=Object.defineProperty;var X3=Object.getOwnPropertyDescriptor;var v=(M,C,H)=>()=>{if(H)throw H[0];try{return M&&(C=M(M=0)),C}catch(V){throw H=[V],V}};var u=(M,C,H,V)=>{for(var L=V>1?void 0:V?X3(C,H):C,r=M.length-1,e;r>=0;r--)(e=M[r])&&(L=(V?e(C,H,L):e(L))||L);return V&&L&&q3(C,H,L),L};var F1,D1,u2,j2,Z1,q2,g,X2,S2,c2=v(()=>{F1=globalThis,D1=F1.ShadowRoot&&(F1.ShadyCSS===void 0||F1.ShadyCSS.nativeShadow)&&"adoptedStyleSheets"in Document.prototype&&"replace"in CSSStyleSheet.prototype,u2=Symbol(),j2=new WeakMap,Z1=class{constructor(C,H,V){if(this._$cssResult$=!0,V!==u2)throw Error("CSSResult is not constructable. Use `unsafeCSS` or `css` instead.");this.cssText=C,this.t=H}get styleSheet(){let C=this.o,H=this.t;if(D1&&C===void 0){let V=H!==void 0&&H.length===1;V&&(C=j2.get(H)),C===void 0&&((this.o=C=new CSSStyleSheet).replaceSync(this.cssText),V&&j2.set(H,C))}return C}toString(){return this.cssText}},q2=M=>new Z1(typeof M=="string"?M:M+"",void 0,u2),g=(M,...C)=>{let H=M.length===1?M[0]:C.reduce((V,L,r)=>V+(e=>{if(e._$cssResult$===!0)return e.cssText;if(typeof e=="number")return e;throw Error("Value passed to 'css' function must be a 'css' function result: "+e+". Use 'unsafeCSS' to pass non-literal values, but take care to ensure page security.")})(L)+M[r+1],M[0]);return new Z1(H,M,u2)},X2=(M,C)=>{if(D1)M.adoptedStyleSheets=C.map(H=>H instanceof CSSStyleSheet?H:H.styleSheet);else for(let H of C){let V=document.createElement("style"),L=F1.litNonce;L!==void 0&&V.setAttribute("nonce",L),V.textContent=H.cssText,M.appendChild(V)}},S2=D1?M=>M:M=>M instanceof CSSStyleSheet?(C=>{let H="";for(let V of C.cssRules)H+=V.cssText;return q2(H)})(M):M});var Y3,J3,C0,H0,V0,L0,E1,Y2,M0,r0,s1,u1,_1,J2,R,S1=v(()=>{c2();c2();({is:Y3,defineProperty:J3,getOwnPropertyDescriptor:C0,getOwnPropertyNames:H0,getOwnPropertySymbols:V0,getPrototypeOf:L0}=Object),E1=globalThis,Y2=E1.trustedTypes,M0=Y2?Y2.emptyScript:"",r0=E1.reactiveElementPolyfillSupport,s1=(M,C)=>M,u1={toAttribute(M,C){switch(C){case Boolean:M=M?M0:null;break;case Object:case Array:M=M==null?M:JSON.stringify(M)}return M},fromAttribute(M,C){let H=M;switch(C){case Boolean:H=M!==null;break;case Number:H=M===null?null:Number(M);break;case Object:case Array:try{H=JSON.parse(M)}catch{H=null}}return H}},_1=(M,C)=>!Y3(M,C),J2={attribute:!0,type:String,converter:u1,reflect:!1,useDefault:!1,hasChanged:_1};Symbol.metadata??=Symbol("metadata"),E1.litPropertyMetadata??=new WeakMap;R=class extends HTMLElement{static addInitializer(C){this._$Ei(),(this.l??=[]).push(C)}static get observedAttributes(){return this.finalize(),this._$Eh&&[...this._$Eh.keys()]}static createProperty(C,H=J2){if(H.state&&(H.attribute=!1),this._$Ei(),this.prototype.hasOwnProperty(C)&&((H=Object.create(H)).wrapped=!0),this.elementProperties.set(C,H),!H.noAccessor){let V=Symbol(),L=this.getPropertyDescriptor(C,V,H);L!==void 0&&J3(this.prototype,C,L)}}static getPropertyDescriptor(C,H,V){let{get:L,set:r}=C0(this.prototype,C)??{get(){return this[H]},set(e){this[H]=e}};return{get:L,set(e){let t=L?.call(this);r?.call(this,e),this.requestUpdate(C,t,V)},configurable:!0,enumerable:!0}}static getPropertyOptions(C){return this.elementProperties.get(C)??J2}static _$Ei(){if(this.hasOwnProperty(s1("elementProperties")))return;let C=L0(this);C.finalize(),C.l!==void 0&&(this.l=[...C.l]),this.elementProperties=new Map(C.elementProperties)}static finalize(){if(this.hasOwnProperty(s1("finalized")))return;if(this.finalized=!0,this._$Ei(),this.hasOwnProperty(s1("properties"))){let H=this.properties,V=[...H0(H),...V0(H)];for(let L of V)this.createProperty(L,H[L])}let C=this[Symbol.metadata];if(C!==null){let H=litPropertyMetadata.get(C);if(H!==void 0)for(let[V,L]of H)this.elementProperties.set(V,L)}this._$Eh=new Map;for(let[H,V]of this.elementProperties){let L=this._$Eu(H,V);L!==void 0&&this._$Eh.set(L,H)}this.elementStyles=this.finalizeStyles(this.styles)}static finalizeStyles(C){let H=[];if(Array.isArray(C)){let V=new Set(C.flat(1/0).reverse());for(let L of V)H.unshift(S2(L))}else C!==void 0&&H.push(S2(C));return H}static _$Eu(C,H){let V=H.attribute;return V===!1?void 0:typeof V=="string"?V:typeof C=="string"?C.toLowerCase():void 0}constructor(){super(),this._$Ep=void 0,this.isUpdatePending=!1,this.hasUpdated=!1,this._$Em=null,this._$Ev()}_$Ev(){this._$ES=new Promise(C=>this.enableUpdating=C),this._$AL=new Map,this._$E_(),this.requestUpdate(),this.constructor.l?.forEach(C=>C(this))}addController(C){(this._$EO??=new Set).add(C),this.renderRoot!==void 0&&this.isConnected&&C.hostConnected?.()}removeController(C){this._$EO?.delete(C)}_$E_(){let C=new Map,H=this.constructor.elementProperties;for(let V of H.keys())this.hasOwnProperty(V)&&(C.set(V,this[V]),delete this[V]);C.size>0&&(this._$Ep=C)}createRenderRoot(){let C=this.shadowRoot??this.attachShadow(this.constructor.shadowRootOptions);return X2(C,this.constructor.elementStyles),C}connectedCallback(){this.renderRoot??=this.createRenderRoot(),this.enableUpdating(!0),this._$EO?.forEach(C=>C.hostConnected?.())}enableUpdating(C){}disconnectedCallback(){this._$EO?.forEach(C=>C.hostDisconnected?.())}attributeChangedCallback(C,H,V){this._$AK(C,V)}_$ET(C,H){let V=this.constructor.elementProperties.get(C),L=this.constructor._$Eu(C,V);if(L!==void 0&&V.reflect===!0){let r=(V.converter?.toAttribute!==void 0?V.converter:u1).toAttribute(H,V.type);this._$Em=C,r==null?this.removeAttribute(L):this.setAttribute(L,r),this._$Em=null}}_$AK(C,H){let V=this.constructor,L=V._$Eh.get(C);if(L!==void 0&&this._$Em!==L){let r=V.getPropertyOptions(L),e=typeof r.converter=="function"?{fromAttribute:r.converter}:r.converter?.fromAttribute!==void 0?r.converter:u1;this._$Em=L;let t=e.fromAttribute(H,r.type);this[L]=t??this._$Ej?.get(L)??t,this._$Em=null}}requestUpdate(C,H,V,L=!1,r){if(C!==void 0){let e=this.constructor;if(L===!1&&(r=this[C]),V??=e.getPropertyOptions(C),!((V.hasChanged??_1)(r,H)||V.useDefault&&V.reflect&&r===this._$Ej?.get(C)&&!this.hasAttribute(e._$Eu(C,V))))return;this.C(C,H,V)}this.isUpdatePending===!1&&(this._$ES=this._$EP())}C(C,H,{useDefault:V,reflect:L,wrapped:r},e){V&&!(this._$Ej??=new Map).has(C)&&(this._$Ej.set(C,e??H??this[C]),r!==!0||e!==void 0)||(this._$AL.has(C)||(this.hasUpdated||V||(H=void 0),this._$AL.set(C,H)),L===!0&&this._$Em!==C&&(this._$Eq??=new Set).add(C))}async _$EP(){this.isUpdatePending=!0;try{await this._$ES}catch(H){Promise.reject(H)}let C=this.scheduleUpdate();return C!=null&&await C,!this.isUpdatePending}scheduleUpdate(){return this.performUpdate()}performUpdate(){if(!this.isUpdatePending)return;if(!this.hasUpdated){if(this.renderRoot??=this.createRenderRoot(),this._$Ep){for(let[L,r]of this._$Ep)this[L]=r;this._$Ep=void 0}let V=this.constructor.elementProperties;if(V.size>0)for(let[L,r]of V){let{wrapped:e}=r,t=this[L];e!==!0||this._$AL.has(L)||t===void 0||this.C(L,void 0,r,t)}}let C=!1,H=this._$AL;try{C=this.shouldUpdate(H),C?(this.willUpdate(H),this._$EO?.forEach(V=>V.hostUpdate?.()),this.update(H)):this._$EM()}catch(V){throw C=!1,this._$EM(),V}C&&this._$AE(H)}willUpdate(C){}_$AE(C){this._$EO?.forEach(H=>H.hostUpdated?.()),this.hasUpdated||(this.hasUpdated=!0,this.firstUpdated(C)),this.updated(C)}_$EM(){this._$AL=new Map,this.isUpdatePending=!1}get updateComplete(){return this.getUpdateComplete()}getUpdateComplete(){return this._$ES}shouldUpdate(C){return!0}update(C){this._$Eq&&=this._$Eq.forEach(H=>this._$ET(H,this[H])),this._$EM()}updated(C){}firstUpdated(C){}};R.elementStyles=[],R.shadowRootOptions={mode:"open"},R[s1("elementProperties")]=new Map,R[s1("finalized")]=new Map,r0?.({ReactiveElement:R}),(E1.reactiveElementVersions??=[]).push("2.1.2")});function o5(M,C){if(!k2(M)||!M.hasOwnProperty("raw"))throw Error("invalid template strings array");return H5!==void 0?H5.createHTML(C):C}function j(M,C,H=M,V){if(C===D)return C;let L=V!==void 0?H._$Co?.[V]:H._$Cl,r=O1(C)?void 0:C._$litDirective$;return L?.constructor!==r&&(L?._$AO?.(!1),r===void 0?L=void 0:(L=new r(M),L._$AT(M,H,V)),V!==void 0?(H._$Co??=[])[V]=L:H._$Cl=L),L!==void 0&&(C=j(M,L._$AS(M,C.values),L,V)),C}var O2,C5,$1,H5,f2,F,g2,e0,K,h1,O1,k2,t5,h2,c1,V5,L5,Q,M5,r5,i5,b2,d,y,X0,D,p,e5,z,a5,f1,N1,L1,q,W1,I1,U1,G1,A5,t0,d5,M1=v(()=>{O2=globalThis,C5=M=>M,$1=O2.trustedTypes,H5=$1?$1.createPolicy("lit-html",{createHTML:M=>M}):void 0,f2="$lit$",F=`lit$${Math.random().toFixed(9).slice(2)}$`,g2="?"+F,e0=`<${g2}>`,K=document,h1=()=>K.createComment(""),O1=M=>M===null||typeof M!="object"&&typeof M!="function",k2=Array.isArray,t5=M=>k2(M)||typeof M?.[Symbol.iterator]=="function",h2=`[ 	
\f\r]`,c1=/<(?:(!--|\/[^a-zA-Z])|(\/?[a-zA-Z][^>\s]*)|(\/?$))/g,V5=/-->/g,L5=/>/g,Q=RegExp(`>|${h2}(?:([^\\s"'>=/]+)(${h2}*=${h2}*(?:[^ 	
\f\r"'\`<>=]|("|')|))|$)`,"g"),M5=/'/g,r5=/"/g,i5=/^(?:script|style|textarea|title)$/i,b2=M=>(C,...H)=>({_$litType$:M,strings:C,values:H}),d=b2(1),y=b2(2),X0=b2(3),D=Symbol.for("lit-noChange"),p=Symbol.for("lit-nothing"),e5=new WeakMap,z=K.createTreeWalker(K,129);a5=(M,C)=>{let H=M.length-1,V=[],L,r=C===2?"<svg>":C===3?"<math>":"",e=c1;for(let t=0;t<H;t++){let i=M[t],o,A,a=-1,m=0;for(;m<i.length&&(e.lastIndex=m,A=e.exec(i),A!==null);)m=e.lastIndex,e===c1?A[1]==="!--"?e=V5:A[1]!==void 0?e=L5:A[2]!==void 0?(i5.test(A[2])&&(L=RegExp("</"+A[2],"g")),e=Q):A[3]!==void 0&&(e=Q):e===Q?A[0]===">"?(e=L??c1,a=-1):A[1]===void 0?a=-2:(a=e.lastIndex-A[2].length,o=A[1],e=A[3]===void 0?Q:A[3]==='"'?r5:M5):e===r5||e===M5?e=Q:e===V5||e===L5?e=c1:(e=Q,L=void 0);let l=e===Q&&M[t+1].startsWith("/>")?" ":"";r+=e===c1?i+e0:a>=0?(V.push(o),i.slice(0,a)+f2+i.slice(a)+F+l):i+F+(a===-2?t:l)}return[o5(M,r+(M[H]||"<?>")+(C===2?"</svg>":C===3?"</math>":"")),V]},f1=class M{constructor({strings:C,_$litType$:H},V){let L;this.parts=[];let r=0,e=0,t=C.length-1,i=this.parts,[o,A]=a5(C,H);if(this.el=M.createElement(o,V),z.currentNode=this.el.content,H===2||H===3){let a=this.el.content.firstChild;a.replaceWith(...a.childNodes)}for(;(L=z.nextNode())!==null&&i.length<t;){if(L.nodeType===1){if(L.hasAttributes())for(let a of L.getAttributeNames())if(a.endsWith(f2)){let m=A[e++],l=L.getAttribute(a).split(F),n=/([.?@])?(.*)/.exec(m);i.push({type:1,index:r,name:n[2],strings:l,ctor:n[1]==="."?W1:n[1]==="?"?I1:n[1]==="@"?U1:q}),L.removeAttribute(a)}else a.startsWith(F)&&(i.push({type:6,index:r}),L.removeAttribute(a));if(i5.test(L.tagName)){let a=L.textContent.split(F),m=a.length-1;if(m>0){L.textContent=$1?$1.emptyScript:"";for(let l=0;l<m;l++)L.append(a[l],h1()),z.nextNode(),i.push({type:2,index:++r});L.append(a[m],h1())}}}else if(L.nodeType===8)if(L.data===g2)i.push({type:2,index:r});else{let a=-1;for(;(a=L.data.indexOf(F,a+1))!==-1;)i.push({type:7,index:r}),a+=F.length-1}r++}}static createElement(C,H){let V=K.createElement("template");return V.innerHTML=C,V}};N1=class{constructor(C,H){this._$AV=[],this._$AN=void 0,this._$AD=C,this._$AM=H}get parentNode(){return this._$AM.parentNode}get _$AU(){return this._$AM._$AU}u(C){let{el:{content:H},parts:V}=this._$AD,L=(C?.creationScope??K).importNode(H,!0);z.currentNode=L;let r=z.nextNode(),e=0,t=0,i=V[0];for(;i!==void 0;){if(e===i.index){let o;i.type===2?o=new L1(r,r.nextSibling,this,C):i.type===1?o=new i.ctor(r,i.name,i.strings,this,C):i.type===6&&(o=new G1(r,this,C)),this._$AV.push(o),i=V[++t]}e!==i?.index&&(r=z.nextNode(),e++)}return z.currentNode=K,L}p(C){let H=0;for(let V of this._$AV)V!==void 0&&(V.strings!==void 0?(V._$AI(C,V,H),H+=V.strings.length-2):V._$AI(C[H])),H++}},L1=class M{get _$AU(){return this._$AM?._$AU??this._$Cv}constructor(C,H,V,L){this.type=2,this._$AH=p,this._$AN=void 0,this._$AA=C,this._$AB=H,this._$AM=V,this.options=L,this._$Cv=L?.isConnected??!0}get parentNode(){let C=this._$AA.parentNode,H=this._$AM;return H!==void 0&&C?.nodeType===11&&(C=H.parentNode),C}get startNode(){return this._$AA}get endNode(){return this._$AB}_$AI(C,H=this){C=j(this,C,H),O1(C)?C===p||C==null||C===""?(this._$AH!==p&&this._$AR(),this._$AH=p):C!==this._$AH&&C!==D&&this._(C):C._$litType$!==void 0?this.$(C):C.nodeType!==void 0?this.T(C):t5(C)?this.k(C):this._(C)}O(C){return this._$AA.parentNode.insertBefore(C,this._$AB)}T(C){this._$AH!==C&&(this._$AR(),this._$AH=this.O(C))}_(C){this._$AH!==p&&O1(this._$AH)?this._$AA.nextSibling.data=C:this.T(K.createTextNode(C)),this._$AH=C}$(C){let{values:H,_$litType$:V}=C,L=typeof V=="number"?this._$AC(C):(V.el===void 0&&(V.el=f1.createElement(o5(V.h,V.h[0]),this.options)),V);if(this._$AH?._$AD===L)this._$AH.p(H);else{let r=new N1(L,this),e=r.u(this.options);r.p(H),this.T(e),this._$AH=r}}_$AC(C){let H=e5.get(C.strings);return H===void 0&&e5.set(C.strings,H=new f1(C)),H}k(C){k2(this._$AH)||(this._$AH=[],this._$AR());let H=this._$AH,V,L=0;for(let r of C)L===H.length?H.push(V=new M(this.O(h1()),this.O(h1()),this,this.options)):V=H[L],V._$AI(r),L++;L<H.length&&(this._$AR(V&&V._$AB.nextSibling,L),H.length=L)}_$AR(C=this._$AA.nextSibling,H){for(this._$AP?.(!1,!0,H);C!==this._$AB;){let V=C5(C).nextSibling;C5(C).remove(),C=V}}setConnected(C){this._$AM===void 0&&(this._$Cv=C,this._$AP?.(C))}},q=class{get tagName(){return this.element.tagName}get _$AU(){return this._$AM._$AU}constructor(C,H,V,L,r){this.type=1,this._$AH=p,this._$AN=void 0,this.element=C,this.name=H,this._$AM=L,this.options=r,V.length>2||V[0]!==""||V[1]!==""?(this._$AH=Array(V.length-1).fill(new String),this.strings=V):this._$AH=p}_$AI(C,H=this,V,L){let r=this.strings,e=!1;if(r===void 0)C=j(this,C,H,0),e=!O1(C)||C!==this._$AH&&C!==D,e&&(this._$AH=C);else{let t=C,i,o;for(C=r[0],i=0;i<r.length-1;i++)o=j(this,t[V+i],H,i),o===D&&(o=this._$AH[i]),e||=!O1(o)||o!==this._$AH[i],o===p?C=p:C!==p&&(C+=(o??"")+r[i+1]),this._$AH[i]=o}e&&!L&&this.j(C)}j(C){C===p?this.element.removeAttribute(this.name):this.element.setAttribute(this.name,C??"")}},W1=class extends q{constructor(){super(...arguments),this.type=3}j(C){this.element[this.name]=C===p?void 0:C}},I1=class extends q{constructor(){super(...arguments),this.type=4}j(C){this.element.toggleAttribute(this.name,!!C&&C!==p)}},U1=class extends q{constructor(C,H,V,L,r){super(C,H,V,L,r),this.type=5}_$AI(C,H=this){if((C=j(this,C,H,0)??p)===D)return;let V=this._$AH,L=C===p&&V!==p||C.capture!==V.capture||C.once!==V.once||C.passive!==V.passive,r=C!==p&&(V===p||L);L&&this.element.removeEventListener(this.name,this,V),r&&this.element.addEventListener(this.name,this,C),this._$AH=C}handleEvent(C){typeof this._$AH=="function"?this._$AH.call(this.options?.host??this.element,C):this._$AH.handleEvent(C)}},G1=class{constructor(C,H,V){this.element=C,this.type=6,this._$AN=void 0,this._$AM=H,this.options=V}get _$AU(){return this._$AM._$AU}_$AI(C){j(this,C)}},A5={M:f2,P:F,A:g2,C:1,L:a5,R:N1,D:t5,V:j,I:L1,H:q,N:I1,U:U1,B:W1,F:G1},t0=O2.litHtmlPolyfillSupport;t0?.(f1,L1),(O2.litHtmlVersions??=[]).push("3.3.3");d5=(M,C,H)=>{let V=H?.renderBefore??C,L=V._$litPart$;if(L===void 0){let r=H?.renderBefore??null;V._$litPart$=L=new L1(C.insertBefore(h1(),r),r,void 0,H??{})}return L._$AI(M),L}});var y2,h,i0,p5=v(()=>{S1();S1();M1();M1();y2=globalThis,h=class extends R{constructor(){super(...arguments),this.renderOptions={host:this},this._$Do=void 0}createRenderRoot(){let C=super.createRenderRoot();return this.renderOptions.renderBefore??=C.firstChild,C}update(C){let H=this.render();this.hasUpdated||(this.renderOptions.isConnected=this.isConnected),super.update(C),this._$Do=d5(H,this.renderRoot,this.renderOptions)}connectedCallback(){super.connectedCallback(),this._$Do?.setConnected(!0)}disconnectedCallback(){super.disconnectedCallback(),this._$Do?.setConnected(!1)}render(){return D}};h._$litElement$=!0,h.finalized=!0,y2.litElementHydrateSupport?.({LitElement:h});i0=y2.litElementPolyfillSupport;i0?.({LitElement:h});(y2.litElementVersions??=[]).push("4.2.2")});var m5=v(()=>{});var k=v(()=>{S1();M1();p5();m5()});var N,n5=v(()=>{N=M=>(C,H)=>{H!==void 0?H.addInitializer(()=>{customElements.define(M,C)}):customElements.define(M,C)}});function w(M){return(C,H)=>typeof H=="object"?a0(M,C,H):((V,L,r)=>{let e=L.hasOwnProperty(r);return L.constructor.createProperty(r,V),e?Object.getOwnPropertyDescriptor(L,r):void 0})(M,C,H)}var o0,a0,w2=v(()=>{S1();o0={attribute:!0,type:String,converter:u1,reflect:!1,hasChanged:_1},a0=(M=o0,C,H)=>{let{kind:V,metadata:L}=H,r=globalThis.litPropertyMetadata.get(L);if(r===void 0&&globalThis.litPropertyMetadata.set(L,r=new Map),V==="setter"&&((M=Object.create(M)).wrapped=!0),r.set(H.name,M),V==="accessor"){let{name:e}=H;return{set(t){let i=C.get.call(this);C.set.call(this,t),this.requestUpdate(e,i,M,!0,t)},init(t){return t!==void 0&&this.C(e,void 0,M,t),t}}}if(V==="setter"){let{name:e}=H;return function(t){let i=this[e];C.call(this,t),this.requestUpdate(e,i,M,!0,t)}}throw Error("Unsupported decorator location: "+V)}});function b(M){return w({...M,state:!0,attribute:!1})}var l5=v(()=>{w2();});var v5=v(()=>{});var r1=v(()=>{});var x5=v(()=>{r1();});var Z5=v(()=>{r1();});var s5=v(()=>{r1();});var u5=v(()=>{r1();});var S5=v(()=>{r1();});var g1=v(()=>{n5();w2();l5();v5();x5();Z5();s5();u5();S5()});var e1,z1=v(()=>{"use strict";e1=M=>"plan"in M});function q1(M){let C=Object.fromEntries(Object.entries(M).filter(([,e])=>e!=null)),H={...K1,...C},V=(e,t,i)=>{if(!e)throw new Error(`${t} must be ${i}`)},{layout:L,loads:r=[]}=H;V(L==="full"||L==="compact","layout","full or compact"),V(Array.isArray(r)&&r.every(e=>typeof e=="string"),"loads","a list of entity ids");for(let e of["title","config_entry_id"])V(typeof(H[e]??"")=="string",e,"text");for(let e of B2)V(typeof H[e]=="boolean",e,"true or false");for(let e of j1){let[t,{min:i,max:o}]=[H[e],b1[e]];V(typeof t=="number"&&t>=i&&t<=o,e,`a number from ${i} to ${o}`)}return H}function k1(M,C){return M.plan.loads.find(H=>Object.values(M.entities[H.id]??{}).includes(C))}function X1(M,{config_entry_id:C,loads:H}){return C?M.find(L=>L.id===C):M.find(L=>e1(L)&&H?.some(r=>k1(L,r)))??M.find(L=>L.state!=="disabled")??M[0]}function c5(M,C){let H=C.loads??[],V=H.length?[...new Set(H.flatMap(L=>k1(M,L)??[]))]:M.plan.loads;return{loads:C.layout==="compact"?V.slice(0,1):V,unknown:H.filter(L=>!k1(M,L))}}var P2,K1,j1,b1,B2,y1=v(()=>{"use strict";z1();P2="custom:lowtide-card",K1={layout:"full",hours_ahead:24,hours_back:4,show_summary:!0,show_price:!0,show_solar:!0,show_battery:!0},j1=["hours_ahead","hours_back"],b1={hours_ahead:{min:1,max:48},hours_back:{min:0,max:12}},B2=["show_summary","show_price","show_solar","show_battery"]});var h5,Y1,O5=v(()=>{"use strict";h5=new WeakMap,Y1=class M{constructor(C){this.connection=C;this.listeners=new Set;this.attempt=0;this.failures=0;C.addEventListener("ready",()=>this.subscribe()),C.addEventListener("disconnected",()=>{this.unsubscribe=void 0,this.stop()})}static of(C){let H=h5.get(C)??new M(C);return h5.set(C,H),H}watch(C){return this.listeners.add(C),this.listeners.size===1&&this.subscribe(),()=>{this.listeners.delete(C),this.listeners.size||this.stop()}}async subscribe(){if(this.stop(),!this.listeners.size||!this.connection.connected)return;let C=this.attempt;try{let H=await this.connection.subscribeMessage(V=>C===this.attempt&&this.receive(V.homes),{type:"lowtide/subscribe_homes"},{resubscribe:!1});C===this.attempt?this.unsubscribe=H:await H()}catch(H){if(C!==this.attempt)return;this.error=typeof H=="object"&&H?H:{},this.timer=setTimeout(()=>this.subscribe(),Math.min(1e3*2**this.failures++,15e3)),this.notify()}}stop(){this.attempt++,clearTimeout(this.timer),this.unsubscribe?.().catch(()=>{}),this.unsubscribe=void 0}receive(C){this.homes=C.map(H=>({...this.homes?.find(V=>V.id===H.id),...H})),this.error=void 0,this.failures=0,this.notify()}notify(){for(let C of this.listeners)C()}}});var t1,T2=v(()=>{"use strict";O5();t1=class{constructor(C,H){this.host=C;this.onChange=H;C.addController(this)}hostConnected(){this.hostUpdate(),this.onChange()}hostUpdate(){this.unwatch||!this.host.hass||!this.host.isConnected||(this.feed=Y1.of(this.host.hass.connection),this.unwatch=this.feed.watch(this.onChange))}hostDisconnected(){this.unwatch?.(),this.unwatch=void 0}}});var w1,B=v(()=>{"use strict";w1=(M,C)=>Math.ceil(M/C)*C});function g5(M){let C={day:"numeric",hour:"numeric",minute:"numeric"},H=new Intl.DateTimeFormat("en",{...C,hourCycle:"h23",timeZone:M});return V=>{let L=H.formatToParts(V),r=e=>Number(L.find(t=>t.type===e)?.value);return{day:r("day"),hour:r("hour"),minute:r("minute")}}}var f5,J1,k5=v(()=>{"use strict";B();f5={comma_decimal:"en-US",decimal_comma:"de",space_comma:"fr",quote_decimal:"de-CH",none:"en-US",system:void 0};J1=class{constructor({locale:C,config:H}){this.numbers=new Map;this.locale=C,this.temperatureUnit=H.unit_system.temperature;let V=C.time_zone==="server"?H.time_zone:void 0,L=new Intl.DateTimeFormat(C.time_format==="system"?void 0:C.language,{hour:"numeric"}),r=C.time_format==="12"||C.time_format!=="24"&&L.resolvedOptions().hour12,e=t=>new Intl.DateTimeFormat(C.language,{...t,timeZone:V,hourCycle:r?"h12":"h23"}).format;this.time=e({hour:r?"numeric":"2-digit",minute:"2-digit"}),this.hour=r?e({hour:"numeric"}):this.time,this.weekday=e({weekday:"short"}),this.wallClock=g5(V),this.homeClock=g5(H.time_zone)}moment(C,H){return this.wallClock(C).day===this.wallClock(H).day?this.time(C):`${this.weekday(C)} ${this.time(C)}`}duration(C){let H=Math.max(Math.round(C/6e4),1),V={hour:Math.floor(H*6e4/36e5),minute:H%60};return Object.entries(V).filter(([,L])=>L).map(([L,r])=>new Intl.NumberFormat(this.locale.language,{style:"unit",unit:L}).format(r)).join(" ")}number(C,H,V={}){let{number_format:L,language:r}=this.locale,e=JSON.stringify([H,V]),t=this.numbers.get(e)??new Intl.NumberFormat(L in f5?f5[L]:r,{...V,minimumFractionDigits:H,maximumFractionDigits:H,useGrouping:L!=="none"});return this.numbers.set(e,t),t.format(Number(C.toFixed(H))||0)}amount(C,H,V=1){return`${this.number(C,V)} ${H}`}percent(C){return this.number(C,0,{style:"unit",unit:"percent"})}money(C,H,V=Math.abs(C)<1e3?2:0){return/^[A-Z]{3}$/.test(H)?this.number(C,V,{style:"currency",currency:H}):this.amount(C,H,V)}price(C,H){let V=Math.abs(C);return this.money(C,H,V<1?3:V<100?2:0)}temperature(C){return this.amount(this.degrees(C),this.temperatureUnit)}band(C,H){let V=[this.degrees(C),this.degrees(H)],L=V.some(r=>Math.abs(r-Math.round(r))>.45)?1:0;return`${V.map(r=>this.number(r,L)).join("–")} ${this.temperatureUnit}`}degrees(C){return this.temperatureUnit==="°F"?C*1.8+32:C}warming(C){return this.amount(this.degrees(C)-this.degrees(0),this.temperatureUnit)}}});var i1,b5,y5,w5,P5,B5,R2,C2,T5,R5,F5,D5,F2,E5,_5,$5,N5,D2,W5,I5,U5,G5,Q5,E=v(()=>{i1="M11,15H13V17H11V15M11,7H13V13H11V7M12,2C6.47,2 2,6.5 2,12A10,10 0 0,0 12,22A10,10 0 0,0 22,12A10,10 0 0,0 12,2M12,20A8,8 0 0,1 4,12A8,8 0 0,1 12,4A8,8 0 0,1 20,12A8,8 0 0,1 12,20Z",b5="M12,2L1,21H23M12,6L19.53,19H4.47M11,10V14H13V10M11,16V18H13V16",y5="M19.8 5.67C21.05 7.19 21.82 9.04 22 11H19.94C19.74 9.57 19.16 8.22 18.26 7.1L19.8 5.67M13 2.05C14.96 2.24 16.81 3 18.33 4.26L16.9 5.69C15.77 4.8 14.42 4.24 13 4.05V2.05M11 2.06C9.04 2.26 7.19 3.03 5.67 4.27L7.1 5.69C8.23 4.81 9.58 4.24 11 4.06V2.06M4.26 5.67L5.63 7.06V7.1C4.75 8.23 4.18 9.58 4 11H2C2.21 9.04 3 7.18 4.26 5.67M2 14V19L3.6 17.4C5.38 20.17 8.47 22 12 22C16.82 22 20.87 18.55 21.8 14H19.75C18.86 17.45 15.72 20 12 20C9.05 20 6.39 18.39 5 16L7 14H2M12 17L13.56 13.58L17 12L13.56 10.44L12 7L10.43 10.44L7 12L10.43 13.58L12 17Z",w5="M5,6H23V18H5V6M14,9A3,3 0 0,1 17,12A3,3 0 0,1 14,15A3,3 0 0,1 11,12A3,3 0 0,1 14,9M9,8A2,2 0 0,1 7,10V14A2,2 0 0,1 9,16H19A2,2 0 0,1 21,14V10A2,2 0 0,1 19,8H9M1,10H3V20H19V22H1V10Z",P5="M7.41,8.58L12,13.17L16.59,8.58L18,10L12,16L6,10L7.41,8.58Z",B5="M14.47 15.08L11 13V7H12.5V12.25L15.58 14.08C15.17 14.36 14.79 14.7 14.47 15.08M13.08 19.92C12.72 19.97 12.37 20 12 20C7.58 20 4 16.42 4 12S7.58 4 12 4 20 7.58 20 12C20 12.37 19.97 12.72 19.92 13.08C20.61 13.18 21.25 13.4 21.84 13.72C21.94 13.16 22 12.59 22 12C22 6.5 17.5 2 12 2S2 6.5 2 12C2 17.5 6.47 22 12 22C12.59 22 13.16 21.94 13.72 21.84C13.4 21.25 13.18 20.61 13.08 19.92M18 15V18H15V20H18V23H20V20H23V18H20V15H18Z",R2="M19,6.41L17.59,5L12,10.59L6.41,5L5,6.41L10.59,12L5,17.59L6.41,19L12,13.41L17.59,19L19,17.59L13.41,12L19,6.41Z",C2="M14.4,6H20V16H13L12.6,14H7V21H5V4H14L14.4,6M14,14H16V12H18V10H16V8H14V10L13,8V6H11V8H9V6H7V8H9V10H7V12H9V10H11V12H13V10L14,12V14M11,10V8H13V10H11M14,10H16V12H14V10Z",T5="M12 20L5 20V12H2L12 3L14.78 5.5H14V7.17C12.84 7.58 12 8.7 12 10V20M15 9H16V7.5H20V9H21C21.55 9 22 9.45 22 10V21C22 21.55 21.55 22 21 22H15C14.45 22 14 21.55 14 21V10C14 9.45 14.45 9 15 9M16 11V14H20V11H16Z",R5="M11,9H13V7H11M12,20C7.59,20 4,16.41 4,12C4,7.59 7.59,4 12,4C16.41,4 20,7.59 20,12C20,16.41 16.41,20 12,20M12,2A10,10 0 0,0 2,12A10,10 0 0,0 12,22A10,10 0 0,0 22,12A10,10 0 0,0 12,2M11,17H13V11H11V17Z",F5="M7,10L12,15L17,10H7Z",D5="M13,16V8H15V16H13M9,16V8H11V16H9M12,2A10,10 0 0,1 22,12A10,10 0 0,1 12,22A10,10 0 0,1 2,12A10,10 0 0,1 12,2M12,4A8,8 0 0,0 4,12A8,8 0 0,0 12,20A8,8 0 0,0 20,12A8,8 0 0,0 12,4Z",F2="M8,5.14V19.14L19,12.14L8,5.14Z",E5="M16,7V3H14V7H10V3H8V7H8C7,7 6,8 6,9V14.5L9.5,18V21H14.5V18L18,14.5V9C18,8 17,7 16,7Z",_5="M16 7V3H14V7H10V3H8V7C7 7 6 8 6 9V14.5L9.5 18V21H14.5V18L18 14.5V9C18 8 17 7 16 7M16 13.67L13.09 16.59L12.67 17H11.33L10.92 16.59L8 13.67V9.09C8 9.06 8.06 9 8.09 9H15.92C15.95 9 16 9.06 16 9.09V13.67Z",$5="M7.95,3L6.53,5.19L7.95,7.4H7.94L5.95,10.5L4.22,9.6L5.64,7.39L4.22,5.19L6.22,2.09L7.95,3M13.95,2.89L12.53,5.1L13.95,7.3L13.94,7.31L11.95,10.4L10.22,9.5L11.64,7.3L10.22,5.1L12.22,2L13.95,2.89M20,2.89L18.56,5.1L20,7.3V7.31L18,10.4L16.25,9.5L17.67,7.3L16.25,5.1L18.25,2L20,2.89M2,22V14A2,2 0 0,1 4,12H20A2,2 0 0,1 22,14V22H20V20H4V22H2M6,14A1,1 0 0,0 5,15V17A1,1 0 0,0 6,18A1,1 0 0,0 7,17V15A1,1 0 0,0 6,14M10,14A1,1 0 0,0 9,15V17A1,1 0 0,0 10,18A1,1 0 0,0 11,17V15A1,1 0 0,0 10,14M14,14A1,1 0 0,0 13,15V17A1,1 0 0,0 14,18A1,1 0 0,0 15,17V15A1,1 0 0,0 14,14M18,14A1,1 0 0,0 17,15V17A1,1 0 0,0 18,18A1,1 0 0,0 19,17V15A1,1 0 0,0 18,14Z",N5="M13.13 22.19L11.5 18.36C13.07 17.78 14.54 17 15.9 16.09L13.13 22.19M5.64 12.5L1.81 10.87L7.91 8.1C7 9.46 6.22 10.93 5.64 12.5M19.22 4C19.5 4 19.75 4 19.96 4.05C20.13 5.44 19.94 8.3 16.66 11.58C14.96 13.29 12.93 14.6 10.65 15.47L8.5 13.37C9.42 11.06 10.73 9.03 12.42 7.34C15.18 4.58 17.64 4 19.22 4M19.22 2C17.24 2 14.24 2.69 11 5.93C8.81 8.12 7.5 10.53 6.65 12.64C6.37 13.39 6.56 14.21 7.11 14.77L9.24 16.89C9.62 17.27 10.13 17.5 10.66 17.5C10.89 17.5 11.13 17.44 11.36 17.35C13.5 16.53 15.88 15.19 18.07 13C23.73 7.34 21.61 2.39 21.61 2.39S20.7 2 19.22 2M14.54 9.46C13.76 8.68 13.76 7.41 14.54 6.63S16.59 5.85 17.37 6.63C18.14 7.41 18.15 8.68 17.37 9.46C16.59 10.24 15.32 10.24 14.54 9.46M8.88 16.53L7.47 15.12L8.88 16.53M6.24 22L9.88 18.36C9.54 18.27 9.21 18.12 8.91 17.91L4.83 22H6.24M2 22H3.41L8.18 17.24L6.76 15.83L2 20.59V22M2 19.17L6.09 15.09C5.88 14.79 5.73 14.47 5.64 14.12L2 17.76V19.17Z",D2="M16,18H18V6H16M6,18L14.5,12L6,6V18Z",W5="M20.79,13.95L18.46,14.57L16.46,13.44V10.56L18.46,9.43L20.79,10.05L21.31,8.12L19.54,7.65L20,5.88L18.07,5.36L17.45,7.69L15.45,8.82L13,7.38V5.12L14.71,3.41L13.29,2L12,3.29L10.71,2L9.29,3.41L11,5.12V7.38L8.5,8.82L6.5,7.69L5.92,5.36L4,5.88L4.47,7.65L2.7,8.12L3.22,10.05L5.55,9.43L7.55,10.56V13.45L5.55,14.58L3.22,13.96L2.7,15.89L4.47,16.36L4,18.12L5.93,18.64L6.55,16.31L8.55,15.18L11,16.62V18.88L9.29,20.59L10.71,22L12,20.71L13.29,22L14.7,20.59L13,18.88V16.62L15.5,15.17L17.5,16.3L18.12,18.63L20,18.12L19.53,16.35L21.3,15.88L20.79,13.95M9.5,10.56L12,9.11L14.5,10.56V13.44L12,14.89L9.5,13.44V10.56Z",I5="M14.83,11.17C16.39,12.73 16.39,15.27 14.83,16.83C13.27,18.39 10.73,18.39 9.17,16.83L14.83,11.17M6,2H18A2,2 0 0,1 20,4V20A2,2 0 0,1 18,22H6A2,2 0 0,1 4,20V4A2,2 0 0,1 6,2M7,4A1,1 0 0,0 6,5A1,1 0 0,0 7,6A1,1 0 0,0 8,5A1,1 0 0,0 7,4M10,4A1,1 0 0,0 9,5A1,1 0 0,0 10,6A1,1 0 0,0 11,5A1,1 0 0,0 10,4M12,8A6,6 0 0,0 6,14A6,6 0 0,0 12,20A6,6 0 0,0 18,14A6,6 0 0,0 12,8Z",U5="M8 2C6.89 2 6 2.89 6 4V16C6 17.11 6.89 18 8 18H9V20H6V22H9C10.11 22 11 21.11 11 20V18H13V20C13 21.11 13.89 22 15 22H18V20H15V18H16C17.11 18 18 17.11 18 16V4C18 2.89 17.11 2 16 2H8M12 4.97A2 2 0 0 1 14 6.97A2 2 0 0 1 12 8.97A2 2 0 0 1 10 6.97A2 2 0 0 1 12 4.97M10 14.5H14V16H10V14.5Z",G5="M20,12H22V14H20C18.62,14 17.26,13.65 16,13C13.5,14.3 10.5,14.3 8,13C6.74,13.65 5.37,14 4,14H2V12H4C5.39,12 6.78,11.53 8,10.67C10.44,12.38 13.56,12.38 16,10.67C17.22,11.53 18.61,12 20,12M20,6H22V8H20C18.62,8 17.26,7.65 16,7C13.5,8.3 10.5,8.3 8,7C6.74,7.65 5.37,8 4,8H2V6H4C5.39,6 6.78,5.53 8,4.67C10.44,6.38 13.56,6.38 16,4.67C17.22,5.53 18.61,6 20,6M20,18H22V20H20C18.62,20 17.26,19.65 16,19C13.5,20.3 10.5,20.3 8,19C6.74,19.65 5.37,20 4,20H2V18H4C5.39,18 6.78,17.53 8,16.67C10.44,18.38 13.56,18.38 16,16.67C17.22,17.53 18.61,18 20,18Z",Q5="M3.55 19.09L4.96 20.5L6.76 18.71L5.34 17.29M12 6C8.69 6 6 8.69 6 12S8.69 18 12 18 18 15.31 18 12C18 8.68 15.31 6 12 6M20 13H23V11H20M17.24 18.71L19.04 20.5L20.45 19.09L18.66 17.29M20.45 5L19.04 3.6L17.24 5.39L18.66 6.81M13 1H11V4H13M6.76 5.39L4.96 3.6L3.55 5L5.34 6.81L6.76 5.39M1 13H4V11H1M13 20H11V23H13"});var z5,A0,o1,E2=v(()=>{"use strict";B();z5=15*6e4,A0=46,o1=class{constructor(C,H,V){this.start=C;this.now=H;this.end=V}x(C){let H=(C-this.start)/(this.end-this.start);return Math.round(Math.min(Math.max(H,0),1)*1e4)/100}instantAt(C){return this.start+Math.min(Math.max(C,0),1)*(this.end-this.start)}overlaps(C,H){return H>=this.start&&C<this.end}ticks(C,H){let V=H*36e5/(this.end-this.start),L=[1,2,3,4,6,12].find(e=>e*V>=A0)??24,r=[];for(let e=w1(this.start,z5);e<=this.end;){let{hour:t,minute:i}=C.wallClock(e),o=t===0,A=o?C.weekday(e):C.hour(e),a=L>1&&e-(r.at(-1)?.at??0)<=36e5;i===0&&t%L===0&&!a&&r.push({at:e,label:A,isMidnight:o}),e+=i===0?36e5:z5}return r}}});function X(M,C){return(C??[]).map((H,V)=>{let L=Date.parse(M.start[V]??"");return{start:L,end:L+M.slot_minutes*6e4,value:H}})}function _2(M,C){return M.find(H=>H.start<=C&&C<H.end)}function d0(M,C,H){let V=[];for(let L of[...M.samples,M.latest]){let[r,e]=[Math.min(Date.parse(L.at),H),C(L)];if(e==null)continue;let t=V.at(-1);t&&r-(t.at(-1)?.at??0)<=K5?t.push({at:r,value:e}):V.push([{at:r,value:e}])}return V}function H2(M,C,H,V,L,r=1/0){let e=d0(M,H,C),t=X(M.plan,V).map(({start:m,end:l,value:n})=>({at:m+L*(l-m),value:n})).filter(m=>m.at>C),i=e.at(-1)?.at(-1),o=i&&C-i.at<=K5?i.value:void 0;o!==void 0&&e.at(-1)?.push({at:C,value:o});let[A]=t;if(!A)return{measured:e,expected:[]};let a=o!==void 0&&Math.abs(o-A.value)<=r;return{measured:e,expected:[{at:C,value:a?o:A.value},...t]}}function a1({measured:M,expected:C},H){for(let V of[...M,C]){let L=V.findIndex(t=>t.at>=H),[r,e]=[V[L-1],V[L]];if(e?.at===H)return e.value;if(r&&e)return r.value+(e.value-r.value)*(H-r.at)/(e.at-r.at)}}function $2(M,C,H){let V=L=>{let r=a1({measured:[],expected:M},L);return r===void 0?[]:[{at:L,value:r}]};return[...V(C),...M.filter(({at:L})=>C<L&&L<H),...V(H)]}function j5({plan:M,samples:C}){let H=X(M,M.import_price).map((r,e)=>({...r,isEstimated:M.price_estimated[e]??!1})),V=M.slot_minutes*6e4,L=new Map;for(let{at:r,import_price:e}of C){let t=Math.floor(Date.parse(r)/V)*V;e!==null&&t<(H[0]?.start??1/0)&&L.set(t,{start:t,end:t+V,value:e,isEstimated:!1})}return[...L.values(),...H]}var K5,V2=v(()=>{"use strict";B();K5=16*6e4});function p0(M,C){return{key:M.start,stage:M.under_way?"running":"past",start:Math.min(Date.parse(M.start),C),end:M.under_way?C:Math.min(Date.parse(M.end),C),energyKwh:M.energy_kwh,cost:M.cost,reason:M.reason,isEstimated:!1,powerKw:[]}}function m0(M,C,H,V){let[L,r]=[Math.max(Date.parse(H.start),V),Date.parse(H.end)],e=A=>X(M.plan,A).filter(a=>a.end>L&&a.start<r),t=A=>A.end-Math.max(A.start,L),i=e(C.power_kw),o=L===V;return{key:H.id,stage:"planned",start:L,end:r,energyKwh:o?q5(i,A=>A.value*t(A)/36e5):H.energy_kwh,cost:o?q5(e(C.cost),A=>A.value*t(A)/(A.end-A.start)):H.cost,reason:H.reason,isEstimated:H.price_estimated,powerKw:i}}function X5(M,C,H){let V=(M.past_runs[C.id]??[]).map(i=>p0(i,H)),L=C.runs.filter(i=>Date.parse(i.end)>H).map(i=>m0(M,C,i,H)),[r,e]=[V.at(-1),L[0]];if(e?.start===H&&C.run&&C.kind!=="appliance"&&(e.reason=C.reason),r?.stage!=="running"||e?.start!==H)return[...V,...L];let t={...e,key:r.key,stage:"running",start:r.start,energyKwh:r.energyKwh+e.energyKwh,cost:r.cost===null?null:r.cost+(e.cost??0),reason:C.kind==="appliance"?r.reason:e.reason};return[...V.slice(0,-1),t,...L.slice(1)]}var q5,A1,L2,P1=v(()=>{"use strict";V2();B();q5=(M,C)=>M.reduce((H,V)=>H+C(V),0);A1=M=>M.find(C=>C.stage==="running"),L2=(M,C)=>M.find(H=>H.stage==="planned"&&H.start>C)});var Y5,J5=v(()=>{"use strict";Y5={description:"Wann deine Geräte laufen und warum: Preise, Sonne, Batterie und alle Verbraucher auf einer Zeitachse.",now:"Jetzt",next:"Als Nächstes",saved:"Gespart",nothing_running:"Nichts läuft",nothing_planned:"Nichts geplant",until:"bis {time}",in:"in {duration}",planned_saving:"Geplant: {money}",price:"Preis",solar:"Solar",battery:"Batterie",time_axis:"Zeit. Die Pfeiltasten zeigen die Werte zu anderen Zeiten.",estimated:"Geschätzt",measured:"Gemessen",predicted:"Erwartet",band:"Komfortbereich",past:"Gelaufen",planned:"Geplant",running:"Läuft",on:"An",off:"Aus",starts:"Start {time}",by_hand_until:"Manuell bis {time}",by_itself:"Nicht von Lowtide gestartet",price_estimated:"Der Preis ist geschätzt",plan_only:"Nur Planung",run_now:"Jetzt starten",skip:"{duration} aussetzen",boost:"Aufheizen",stop_boost:"Aufheizen beenden",resume:"Zurück zur Automatik",schedule:"Einplanen",cancel:"Abbrechen",finish_by:"Fertig bis",from_now:"ab jetzt",from:"ab {time}",shortfall_too_cold:"{name} wird {from} um bis zu {amount} zu kalt.",shortfall_too_warm:"{name} wird {from} um bis zu {amount} zu warm.",shortfall_energy_missing:"{name} bekommt {amount} weniger als nötig.",shortfall_late:"{name} wird {amount} zu spät fertig.",shortfall_quiet_hours:"{name} läuft {amount} in der Ruhezeit.",shortfall_overlap:"{name} läuft {from} gleichzeitig mit einem Verbraucher, den es meiden soll.",shortfall_over_limit:"Das Haus bezieht {from} bis zu {amount} mehr als erlaubt.",shortfall_battery_low:"Die Batterie liegt {from} bis zu {amount} unter ihrer Reserve.",shortfall:"{name} verfehlt {from} ein Ziel.",status_no_prices:"Ohne Preise lässt sich der Plan nicht erneuern. Prüfe die Preisquelle.",status_failed:"Die Planung ist fehlgeschlagen. Einzelheiten stehen im Protokoll.",status_fallback:"Dieser Plan stammt vom Ersatzplaner und spart vielleicht weniger.",status_starting:"Der erste Plan wird erstellt …",automatic_off:"Die automatische Steuerung ist aus: Lowtide plant, schaltet aber nichts.",turn_on:"Einschalten",offline:"Warten auf Home Assistant. Dies ist der letzte bekannte Plan.",unknown_load:"{entity} gehört zu keinem Verbraucher dieses Zuhauses.",loading:"Der Plan wird geladen",no_home:"Kein Zuhause vorhanden",no_home_hint:"Richte Lowtide mit deinem Strompreis ein, dann erscheint hier der Plan.",no_home_for_user:"Lowtide ist nicht eingerichtet, oder du darfst es nicht sehen. Frage einen Administrator.",home_gone_hint:"Das Zuhause dieser Karte wurde entfernt. Bearbeite die Karte und wähle ein anderes.",set_up:"Lowtide einrichten",no_loads:"Noch keine Verbraucher",no_loads_hint:"Füge Warmwasser, Heizung oder Kühlung, ein Haushaltsgerät oder einen flexiblen Verbraucher hinzu.",add_load:"Verbraucher hinzufügen",home_failed:"{name} konnte nicht starten",home_disabled:"{name} ist deaktiviert",not_planning:"Lowtide plant und schaltet in diesem Zuhause nichts.",open_settings:"Einstellungen öffnen",error:"Der Plan lässt sich nicht laden",retry:"Erneut versuchen",option_title:"Titel",option_layout:"Layout",option_full:"Ganzer Plan",option_compact:"Kompakt: ein Verbraucher",option_config_entry_id:"Zuhause",option_loads:"Verbraucher",option_loads_hint:"Leer lassen, um alle zu zeigen.",option_load:"Verbraucher",option_hours_ahead:"Stunden voraus",option_hours_back:"Stunden zurück",option_show_summary:"Übersicht zeigen",option_show_price:"Preis zeigen",option_show_solar:"Solar zeigen",option_show_battery:"Batterie zeigen"}});var M2,C3=v(()=>{"use strict";M2={description:"When your devices run, and why: prices, sun, battery and each load on one time axis.",now:"Now",next:"Next",saved:"Saved",nothing_running:"Nothing running",nothing_planned:"Nothing planned",until:"until {time}",in:"in {duration}",planned_saving:"Planned: {money}",price:"Price",solar:"Solar",battery:"Battery",time_axis:"Time. The arrow keys show the values at other times.",estimated:"Estimated",measured:"Measured",predicted:"Predicted",band:"Comfort band",past:"Ran",planned:"Planned",running:"Running",on:"On",off:"Off",starts:"Starts {time}",by_hand_until:"Set by hand until {time}",by_itself:"Not started by Lowtide",price_estimated:"The price is an estimate",plan_only:"Plan only",run_now:"Run now",skip:"Skip {duration}",boost:"Boost",stop_boost:"Stop boost",resume:"Resume automatic",schedule:"Schedule",cancel:"Cancel",finish_by:"Finish by",from_now:"starting now",from:"from {time}",shortfall_too_cold:"{name} will be up to {amount} too cold, {from}.",shortfall_too_warm:"{name} will be up to {amount} too warm, {from}.",shortfall_energy_missing:"{name} will get {amount} less than it needs.",shortfall_late:"{name} will finish {amount} late.",shortfall_quiet_hours:"{name} will run for {amount} in its quiet hours.",shortfall_overlap:"{name} will run together with a load that it should avoid, {from}.",shortfall_over_limit:"The home will draw up to {amount} more than its limit, {from}.",shortfall_battery_low:"The battery will be up to {amount} under its reserve, {from}.",shortfall:"{name} will miss a goal, {from}.",status_no_prices:"There are no prices, so the plan can't be renewed. Check the price source.",status_failed:"Planning failed. The log has the details.",status_fallback:"This plan is from the fallback planner, and may save less.",status_starting:"Making the first plan…",automatic_off:"Automatic control is off: Lowtide plans, but switches nothing.",turn_on:"Turn on",offline:"Waiting for Home Assistant. This is the last known plan.",unknown_load:"{entity} is not part of a load of this home.",loading:"Loading the plan",no_home:"No home to show",no_home_hint:"Set up Lowtide with your electricity price, and the plan appears here.",no_home_for_user:"Lowtide isn't set up, or you may not see it. Ask an administrator.",home_gone_hint:"This card's home has been removed. Edit the card to choose another.",set_up:"Set up Lowtide",no_loads:"No loads yet",no_loads_hint:"Add a water heater, heating or cooling, an appliance or a flexible load.",add_load:"Add a load",home_failed:"{name} could not start",home_disabled:"{name} is disabled",not_planning:"Lowtide neither plans nor switches anything in this home.",open_settings:"Open settings",error:"The plan can't be loaded",retry:"Try again",option_title:"Title",option_layout:"Layout",option_full:"Whole plan",option_compact:"Compact: one load",option_config_entry_id:"Home",option_loads:"Loads",option_loads_hint:"Leave this empty to show all.",option_load:"Load",option_hours_ahead:"Hours ahead",option_hours_back:"Hours back",option_show_summary:"Show summary",option_show_price:"Show price",option_show_solar:"Show solar",option_show_battery:"Show battery"}});var H3,V3=v(()=>{"use strict";H3={description:"Wanneer je apparaten draaien en waarom: prijzen, zon, batterij en alle verbruikers op één tijdas.",now:"Nu",next:"Hierna",saved:"Bespaard",nothing_running:"Niets aan",nothing_planned:"Niets gepland",until:"tot {time}",in:"over {duration}",planned_saving:"Gepland: {money}",price:"Prijs",solar:"Zon",battery:"Batterij",time_axis:"Tijd. De pijltoetsen tonen de waarden op andere tijden.",estimated:"Geschat",measured:"Gemeten",predicted:"Verwacht",band:"Comfortbereik",past:"Gedraaid",planned:"Gepland",running:"Draait",on:"Aan",off:"Uit",starts:"Start {time}",by_hand_until:"Handmatig tot {time}",by_itself:"Niet door Lowtide gestart",price_estimated:"De prijs is een schatting",plan_only:"Alleen plannen",run_now:"Nu starten",skip:"{duration} overslaan",boost:"Opwarmen",stop_boost:"Opwarmen stoppen",resume:"Automatisch hervatten",schedule:"Inplannen",cancel:"Annuleren",finish_by:"Klaar om",from_now:"vanaf nu",from:"vanaf {time}",shortfall_too_cold:"{name} wordt {from} tot {amount} te koud.",shortfall_too_warm:"{name} wordt {from} tot {amount} te warm.",shortfall_energy_missing:"{name} krijgt {amount} minder dan nodig.",shortfall_late:"{name} is {amount} te laat klaar.",shortfall_quiet_hours:"{name} draait {amount} in de stille uren.",shortfall_overlap:"{name} draait {from} tegelijk met een verbruiker die het moet mijden.",shortfall_over_limit:"Het huis neemt {from} tot {amount} meer af dan de limiet.",shortfall_battery_low:"De batterij zit {from} tot {amount} onder de reserve.",shortfall:"{name} mist {from} een doel.",status_no_prices:"Zonder prijzen kan het plan niet worden vernieuwd. Controleer de prijsbron.",status_failed:"Het plannen is mislukt. De details staan in het logboek.",status_fallback:"Dit plan komt van de reserveplanner en bespaart mogelijk minder.",status_starting:"Het eerste plan wordt gemaakt…",automatic_off:"Automatische besturing staat uit: Lowtide plant, maar schakelt niets.",turn_on:"Inschakelen",offline:"Wachten op Home Assistant. Dit is het laatst bekende plan.",unknown_load:"{entity} hoort niet bij een verbruiker van dit huis.",loading:"Het plan wordt geladen",no_home:"Geen huis om te tonen",no_home_hint:"Stel Lowtide in met je stroomprijs, dan verschijnt het plan hier.",no_home_for_user:"Lowtide is niet ingesteld, of je mag het niet zien. Vraag een beheerder.",home_gone_hint:"Het huis van deze kaart is verwijderd. Bewerk de kaart en kies een ander.",set_up:"Lowtide instellen",no_loads:"Nog geen verbruikers",no_loads_hint:"Voeg een boiler, verwarming of koeling, een apparaat of een flexibele verbruiker toe.",add_load:"Verbruiker toevoegen",home_failed:"{name} kon niet starten",home_disabled:"{name} is uitgeschakeld",not_planning:"Lowtide plant en schakelt niets in dit huis.",open_settings:"Instellingen openen",error:"Het plan kan niet worden geladen",retry:"Opnieuw proberen",option_title:"Titel",option_layout:"Indeling",option_full:"Hele plan",option_compact:"Compact: één verbruiker",option_config_entry_id:"Huis",option_loads:"Verbruikers",option_loads_hint:"Laat dit leeg om alles te tonen.",option_load:"Verbruiker",option_hours_ahead:"Uren vooruit",option_hours_back:"Uren terug",option_show_summary:"Overzicht tonen",option_show_price:"Prijs tonen",option_show_solar:"Zon tonen",option_show_battery:"Batterij tonen"}});function W(M){let C=n0[M.split("-")[0]??""]??M2;return(H,V={})=>C[H].replace(/\{(\w+)\}/g,(L,r)=>V[r]??"")}var n0,r2,d1=v(()=>{"use strict";J5();C3();V3();n0={de:Y5,en:M2,nl:H3},r2=M=>M in M2});function l0({samples:M,plan:C},H,V){let L=V-Date.parse(M[0]?.at??"")||0,r=Math.min(H.hours_back*36e5,Math.max(L,H.hours_ahead*36e5/24)),e=Date.parse(C.start.at(-1)??"")+C.slot_minutes*6e4||1/0;return new o1(V-r,V,Math.max(Math.min(V+H.hours_ahead*36e5,e),V+36e5))}function M3(M,C,H,V,L){let{loads:r,unknown:e}=c5(H,C);return{hass:M,options:C,home:H,lanes:r.map(t=>({load:t,...H.cooling.includes(t.id)?L3.cooling:L3[t.kind],runs:X5(H,t,L),entities:H.entities[t.id]??{}})),unknown:e,now:L,axis:l0(H,C,L),mayAct:H.may_control&&M.connected&&H.state==="running",format:V,t:W(M.locale.language),stateText:(t,i)=>M.localize(`component.lowtide.entity.sensor.${t}.state.${i}`)||i.replaceAll("_"," ")}}var L3,p1,B1=v(()=>{"use strict";E();E2();y1();P1();d1();B();L3={water_heater:{icon:U5,color:"var(--deep-orange-color, #ff6f22)"},heating_cooling:{icon:$5,color:"var(--pink-color, #e91e63)"},cooling:{icon:W5,color:"var(--blue-color, #2196f3)"},appliance:{icon:I5,color:"var(--purple-color, #926bc7)"},flexible_load:{icon:E5,color:"var(--cyan-color, #00bcd4)"}};p1=({hass:M},C)=>C?M.states[C]?.state:void 0});function N2(M,C){let{t:H,format:V,home:L}=M,{load:r,entities:e}=C,t=[],i=(m,l,n,x,c)=>{let Z=e[c];m&&Z&&L.may_control&&t.push({label:l,icon:n,call:{action:x,data:{entity_id:Z}}})},o=H("skip",{duration:V.duration(L.override_minutes*6e4)});if(r.kind==="appliance"){let m=n=>n.stage==="planned"&&n.start<M.now+L.override_minutes*6e4,l=r.finish_by!==null&&!r.run;return i(!r.run,H("run_now"),F2,"switch.turn_on","run"),i(r.finish_by===null,H("schedule"),B5,"button.press","schedule_cycle"),i(l&&C.runs.some(m),o,D2,"switch.turn_off","run"),i(l,H("cancel"),R2,"button.press","cancel_cycle"),t}let A=r.override_until!==null,a=p1(M,e.boost)==="on";return i(A,H("resume"),y5,"button.press","resume"),i(!r.run&&!a,H("run_now"),F2,"switch.turn_on","run"),i(r.run||!A,o,D2,"switch.turn_off","run"),i(!a,H("boost"),N5,"switch.turn_on","boost"),i(a,H("stop_boost"),R2,"switch.turn_off","boost"),t}function r3({format:M,now:C,home:H},V){let{load:L,entities:r}=V,e=L.kind==="appliance",t=e?r.run:r.finish_by;if(!t||!H.may_control||e&&L.run)return;let i=L.finish_by?Date.parse(L.finish_by):void 0,o=e?V.runs.find(n=>n.stage==="planned"):void 0,A=M.wallClock(w1(C,36e5)).minute*6e4%e2,a=w1(C+(o?o.end-o.start:0)+A+6e4,e2)-A,m=(e?36:24)*36e5/e2,l=Array.from({length:m},(n,x)=>a+x*e2);return{current:i,choices:[...new Set(i===void 0?l:[...l,i])].sort((n,x)=>n-x),label:n=>e?M.moment(n,C):M.time(n),call:n=>{if(e)return{action:"lowtide.schedule_cycle",data:{entity_id:t,finish_by:new Date(n).toISOString()}};let{hour:x,minute:c}=M.homeClock(n);return{action:"time.set_value",data:{entity_id:t,time:`${x}:${String(c).padStart(2,"0")}`}}}}}async function T1({hass:M},{action:C,data:H}){let[V="",L=""]=C.split(".");await M.callService(V,L,H).catch(()=>{})}var e2,W2,t2=v(()=>{"use strict";E();B1();B();e2=30*6e4;W2=(M,C)=>N2(M,C).length>0});var O,m1,Y=v(()=>{"use strict";k();O=M=>d`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${M}></path></svg>`,m1=g`
:host {
display: block;
--small: var(--ha-font-size-s, 12px);
--medium: var(--ha-font-size-m, 14px);
--large: var(--ha-font-size-l, 16px);
--strong: var(--ha-font-weight-medium, 500);
--radius: var(--ha-border-radius-lg, 12px);
--wash: color-mix(in srgb, var(--primary-text-color) 5%, transparent);
--paper: var(--card-background-color, #fff);
}
* { box-sizing: border-box; }
ha-card { height: 100%; }
.content {
display: flex;
flex-direction: column;
gap: 12px;
padding: 12px;
font-size: var(--medium);
line-height: 1.35;
}
.content.titled { margin-top: -8px; padding-top: 0; }
button {
padding: 0;
border: 0;
background: none;
color: inherit;
font: inherit;
text-align: start;
cursor: pointer;
-webkit-tap-highlight-color: transparent;
}
:focus-visible, .button:has(:focus-visible) { outline: 2px solid var(--primary-color); outline-offset: 1px; }
.icon { flex: none; width: 20px; height: 20px; fill: currentColor; }
.secondary { color: var(--secondary-text-color); font-size: var(--small); }
.clipped { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.button {
position: relative;
display: inline-flex;
align-items: center;
justify-content: center;
gap: 6px;
min-height: 40px;
padding: 0 12px;
border-radius: var(--radius);
background: color-mix(in srgb, var(--disabled-color, #bdbdbd) 20%, transparent);
font-weight: var(--strong);
transition: background 0.18s;
}
@media (hover: hover) {
.button:hover { background: color-mix(in srgb, var(--disabled-color, #bdbdbd) 40%, transparent); }
}
.button[aria-disabled="true"] { opacity: 0.5; cursor: default; }
@media (prefers-reduced-motion) {
* { animation: none !important; transition: none !important; }
}
`});function n1(M,C,H=p){return C.length?d`
<div class="alert" role="status" style="--color: var(--${M}-color)">
${O(v0[M])}
<div>${C.map(V=>d`<p>${V}</p>`)}</div>
${H}
</div>
`:p}function x0({t:M,format:C,now:H},{kind:V,name:L,amount:r,unit:e,at:t}){let[i,o]=[`shortfall_${V}`,Date.parse(t)],A={K:C.warming(r),h:C.duration(r*36e5)};return M(r2(i)?i:"shortfall",{name:L??"Lowtide",amount:A[e]??C.amount(r,e),from:o<=H?M("from_now"):M("from",{time:C.moment(o,H)})})}function Z0(M){let C=M.home.entities[M.home.id]?.automatic_control,V=d`<button @click=${()=>C&&T1(M,{action:"switch.turn_on",data:{entity_id:C}})}>${M.t("turn_on")}</button>`;return n1("info",[M.t("automatic_off")],M.mayAct&&C?V:p)}function s0({home:M,lanes:C,options:H}){let V=[...C.map(({load:L})=>L.id),...H.layout==="full"?["grid","battery"]:[]];return M.plan.shortfalls.filter(L=>V.includes(L.load))}function e3(M,C){let{t:H,options:V,unknown:L}=M,{status:r,automatic_control:e,start:t}=M.home.plan,i=V.layout==="full",o=[...L.map(A=>H("unknown_load",{entity:A})),...s0(M).map(A=>x0(M,A))];return d`
${C?n1("info",[H("offline")]):p}
${r==="no_prices"||r==="failed"?n1("error",[H(`status_${r}`)]):p}
${r==="starting"&&!t.length?n1("info",[H("status_starting")]):p}
${r==="fallback"&&i?n1("info",[H("status_fallback")]):p}
${n1("warning",o)} ${e||!i?p:Z0(M)}
`}var v0,t3,i3=v(()=>{"use strict";E();k();t2();d1();B();Y();v0={info:R5,warning:b5,error:i1};t3=g`
.alert {
display: flex;
align-items: center;
gap: 10px;
padding: 10px 12px;
border-radius: var(--radius);
background: color-mix(in srgb, var(--color) 13%, transparent);
}
.alert .icon { color: var(--color); }
.alert div { flex: 1; min-width: 0; overflow-wrap: anywhere; }
.alert p { margin: 0; }
.alert p + p { margin-top: 4px; }
.alert button {
margin: -8px -4px;
padding: 10px 8px;
border-radius: var(--radius);
color: var(--primary-color);
font-weight: var(--strong);
}
`});function J(M,C,H){M.dispatchEvent(new CustomEvent(C,{detail:H,bubbles:!0,composed:!0}))}function o3(M){history.pushState(null,"",M),J(window,"location-changed",{replace:!1})}var R1=v(()=>{"use strict"});function i2(M,C,H,V){return d`
<div class="message ${M===i1?"error":""}" role="status">
<div class="emblem">${O(M)}</div>
<strong>${C}</strong>
${H?d`<p>${H}</p>`:p} ${V}
</div>
`}function U2(M,C){let{t:H,isAdmin:V}=M,L=V?C?"home_gone_hint":"no_home_hint":"no_home_for_user";return i2(G5,H("no_home"),H(L),C?p:I2(M,"set_up",u0))}function A3(M){let{t:C}=M;return i2(_5,C("no_loads"),C("no_loads_hint"),I2(M,"add_load",a3))}function d3(M,{state:C,name:H}){let{t:V}=M,L=C==="failed";return i2(L?i1:D5,V(L?"home_failed":"home_disabled",{name:H}),V("not_planning"),I2(M,"open_settings",a3))}function p3({t:M},C,H){let V=d`<button class="button" @click=${H}>${M("retry")}</button>`;return i2(i1,M("error"),C,V)}function G2({t:M},{layout:C}){let H=d`<div class="bones"><i class="round"></i><i class="line"></i></div><i></i>`;return d`
<div class="skeleton" role="progressbar" aria-label=${M("loading")}>
${C==="compact"?H:d`<div class="bones"><i></i><i></i><i></i></div>${H}${H}${H}`}
</div>
`}var a3,u0,I2,m3,n3=v(()=>{"use strict";E();k();R1();Y();a3="/config/integrations/integration/lowtide",u0="/config/integrations/dashboard/add?domain=lowtide";I2=({t:M,isAdmin:C},H,V)=>C?d`<button class="button" @click=${()=>o3(V)}>${M(H)}</button>`:p;m3=g`
.message {
display: flex;
flex-direction: column;
align-items: center;
gap: 6px;
padding: 20px 12px;
text-align: center;
overflow-wrap: anywhere;
--color: var(--primary-color);
}
.message.error { --color: var(--error-color); }
.message strong { font-size: var(--large); font-weight: var(--strong); }
.message p { max-width: 360px; margin: 0; color: var(--secondary-text-color); }
.message .button { margin-top: 10px; padding: 0 16px; }
.emblem {
margin-bottom: 6px;
padding: 12px;
border-radius: 50%;
background: color-mix(in srgb, var(--color) 18%, transparent);
color: var(--color);
}
.emblem .icon { display: block; width: 28px; height: 28px; }
.skeleton { display: grid; gap: 10px; animation: breathe 1s ease-in-out infinite alternate; }
.skeleton i { height: 64px; border-radius: var(--radius); background: var(--wash); }
.bones { display: flex; align-items: center; gap: 10px; }
.bones i { flex: 1; }
.bones .round { flex: 0 0 36px; height: 36px; border-radius: 50%; }
.bones .line { flex: 0 0 40%; height: 14px; }
@keyframes breathe { to { opacity: 0.45; } }
`});function l3({lanes:M},C){return M.flatMap(H=>{let V=C(H.runs);return V?[{lane:H,run:V}]:[]})}function S0(M){let{t:C,format:H,now:V}=M,L=l3(M,A1),r=Math.max(...L.map(({run:o})=>o.end)),e=L.length===1&&r>V?C("until",{time:H.moment(r,V)}):"",t=L.reduce((o,{lane:A})=>o+(M.home.power_kw[A.load.id]??0),0),i=e||(L.length?H.amount(t,"kW"):"");return o2(C("now"),L.length?v3(L):[C("nothing_running")],i)}function c0(M){let{t:C,format:H,now:V}=M,L=l3(M,t=>L2(t,V));if(!L.length)return o2(C("next"),[C("nothing_planned")],"");let r=Math.min(...L.map(({run:t})=>t.start)),e=r-V<36e5?C("in",{duration:H.duration(r-V)}):H.moment(r,V);return o2(C("next"),v3(L.filter(({run:t})=>t.start===r)),e)}function h0(M){let{t:C,format:H,home:V}=M,{currency:L,planned_saving:r}=V.plan,e=V.entities[V.id]?.saving,t=Number.parseFloat(p1(M,e)??""),i=o2(C("saved"),[Number.isFinite(t)?H.money(t,L):"–"],r===null?"":C("planned_saving",{money:H.money(r,L)}));return e?d`<button class="fact" @click=${A=>A.target&&J(A.target,"hass-more-info",{entityId:e})}>${i}</button>`:d`<div class="fact">${i}</div>`}function x3(M){return d`
<div class="summary">
<div class="fact">${S0(M)}</div>
<div class="fact">${c0(M)}</div>
${h0(M)}
</div>
`}var o2,v3,Z3,s3=v(()=>{"use strict";k();R1();P1();B1();B();o2=(M,[C,...H],V)=>d`
<span class="secondary">${M}</span>
<span class="value">
${C}<span class="others">${H.map(L=>`, ${L}`)}</span>
<span class="count">${H.length?`+${H.length}`:""}</span>
</span>
<span class="secondary">${V}</span>
`;v3=M=>M.map(({lane:C})=>C.load.name);Z3=g`
.summary { display: grid; grid-template-columns: repeat(3, minmax(0, 1fr)); gap: 8px; container-type: inline-size; }
.fact {
display: flex;
flex-direction: column;
padding: 8px 12px;
border-radius: var(--radius);
background: var(--wash);
}
.value {
overflow-wrap: anywhere;
hyphens: auto;
font-size: var(--large);
font-weight: var(--strong);
}
.count { color: var(--secondary-text-color); font-weight: normal; }
@container (min-width: 640px) {
.count { display: none; }
}
@container (max-width: 639.9px) {
.others { display: none; }
}
@container (max-width: 440px) {
.fact { padding: 8px; }
.value { font-size: var(--medium); }
}
`});var u3,S3,a2,c3=v(()=>{u3={ATTRIBUTE:1,CHILD:2,PROPERTY:3,BOOLEAN_ATTRIBUTE:4,EVENT:5,ELEMENT:6},S3=M=>(...C)=>({_$litDirective$:M,values:C}),a2=class{constructor(C){}get _$AU(){return this._$AM._$AU}_$AT(C,H,V){this._$Ct=C,this._$AM=H,this._$Ci=V}_$AS(C,H){return this.update(C,H)}update(C,H){return this.render(...H)}}});var O0,h3,O3,l1,I,f0,f3,g3,A2,k3=v(()=>{M1();({I:O0}=A5),h3=M=>M,O3=()=>document.createComment(""),l1=(M,C,H)=>{let V=M._$AA.parentNode,L=C===void 0?M._$AB:C._$AA;if(H===void 0){let r=V.insertBefore(O3(),L),e=V.insertBefore(O3(),L);H=new O0(r,e,M,M.options)}else{let r=H._$AB.nextSibling,e=H._$AM,t=e!==M;if(t){let i;H._$AQ?.(M),H._$AM=M,H._$AP!==void 0&&(i=M._$AU)!==e._$AU&&H._$AP(i)}if(r!==L||t){let i=H._$AA;for(;i!==r;){let o=h3(i).nextSibling;h3(V).insertBefore(i,L),i=o}}}return H},I=(M,C,H=M)=>(M._$AI(C,H),M),f0={},f3=(M,C=f0)=>M._$AH=C,g3=M=>M._$AH,A2=M=>{M._$AR(),M._$AA.remove()}});var b3,d2,y3=v(()=>{M1();c3();k3();b3=(M,C,H)=>{let V=new Map;for(let L=C;L<=H;L++)V.set(M[L],L);return V},d2=S3(class extends a2{constructor(M){if(super(M),M.type!==u3.CHILD)throw Error("repeat() can only be used in text expressions")}dt(M,C,H){let V;H===void 0?H=C:C!==void 0&&(V=C);let L=[],r=[],e=0;for(let t of M)L[e]=V?V(t,e):e,r[e]=H(t,e),e++;return{values:r,keys:L}}render(M,C,H){return this.dt(M,C,H).values}update(M,[C,H,V]){let L=g3(M),{values:r,keys:e}=this.dt(C,H,V);if(!Array.isArray(L))return this.ut=e,r;let t=this.ut??=[],i=[],o,A,a=0,m=L.length-1,l=0,n=r.length-1;for(;a<=m&&l<=n;)if(L[a]===null)a++;else if(L[m]===null)m--;else if(t[a]===e[l])i[l]=I(L[a],r[l]),a++,l++;else if(t[m]===e[n])i[n]=I(L[m],r[n]),m--,n--;else if(t[a]===e[n])i[n]=I(L[a],r[n]),l1(M,i[n+1],L[a]),a++,n--;else if(t[m]===e[l])i[l]=I(L[m],r[l]),l1(M,L[a],L[m]),m--,l++;else if(o===void 0&&(o=b3(e,l,n),A=b3(t,a,m)),o.has(t[a]))if(o.has(t[m])){let x=A.get(e[l]),c=x!==void 0?L[x]:null;if(c===null){let Z=l1(M,L[a]);I(Z,r[l]),i[l]=Z}else i[l]=I(c,r[l]),l1(M,L[a],c),L[x]=null;l++}else A2(L[m]),m--;else A2(L[a]),a++;for(;l<=n;){let x=l1(M,i[n+1]);I(x,r[l]),i[l++]=x}for(;a<=m;){let x=L[a++];x!==null&&A2(x)}return this.ut=e,f3(M,i),D}})});var Q2=v(()=>{y3()});function p2(M,C){let H=[];for(let V of M){let L=H.at(-1)?.at(-1);L&&C(L,V)?H.at(-1)?.push(V):H.push([V])}return H}var _,C1,H1,m2,n2,l2,U,v2,z2=v(()=>{"use strict";k();V2();_=class{constructor(C,H,V){this.axis=C;this.low=H;this.high=V}y(C){return Math.round(1e4*(1-(C-this.low)/(this.high-this.low||1)))/100}line(C){return C.map(({at:H,value:V},L)=>`${L?"L":"M"}${this.axis.x(H)} ${this.y(V)}`).join("")}area(C){let[H,V]=[C[0],C.at(-1)];return H&&V?`${this.line([{at:H.at,value:0},...C,{at:V.at,value:0}])}Z`:""}curve({measured:C,expected:H},V){let L=(r,e)=>y`
${V?y`<path class="area ${e}" d=${this.area(r)} />`:p}
<path class="line ${e}" d=${this.line(r)} />
`;return[...C.map(r=>L(r,"measured")),L(H,"expected")]}note({at:C,value:H},V){let[L,r]=[this.axis.x(C),this.axis.x(this.axis.now)],t=`min(max(${L>r-7?`${r-L}cqw + 4px`:`${-L}cqw`}, -50%), ${100-L}cqw - 100%)`;return d`<span class="note" style="left: ${L}%; top: ${this.y(H)}%; --shift: ${t}">${V}</span>`}},C1=M=>d`<svg class="canvas" viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">${M}</svg>`,H1=M=>M.flatMap(({start:C,end:H,value:V})=>[{at:C,value:V},{at:H,value:V}]);m2=({measured:M,expected:C},{start:H,end:V})=>({measured:M.map(L=>$2(L,H,V)),expected:$2(C,H,V)}),n2=({measured:M,expected:C})=>[...M.flat(),...C],l2=M=>M.expected.length>0||M.measured.flat().length>4,U=M=>M.reduce((C,H)=>C&&C.value>=H.value?C:H,void 0),v2=M=>M.reduce((C,H)=>C&&C.value<=H.value?C:H,void 0)});function k0(M){let[C,H,V]=M<.5?["success","warning",2*M]:["warning","error",2*M-1];return`color-mix(in srgb, var(--${H}-color) ${Math.round(100*V)}%, var(--${C}-color))`}function b0(M,C,H,V){let L=C.map(e=>{let t=k0((e.value-H)/(V-H||1));return y`<stop offset="${M.axis.x(Z2(e).at)}%" stop-color="currentColor" style="stop-color: ${t}" />`}),r=p2(C,P3).map(e=>{let t=e[0]?.isEstimated?"estimated":"published",i=e[0]?.isEstimated&&e.length>1?e.map(Z2):H1(e);return y`
<path class="area ${t}" d=${M.area(H1(e))} fill="url(#prices)" />
<path class="line ${t}" d=${M.line(i)} stroke="url(#prices)" />
`});return C1(y`
<linearGradient id="prices" gradientUnits="userSpaceOnUse" x1="0" x2="100">${L}</linearGradient>
${r} ${H<0?y`<path class="zero" d="M0 ${M.y(0)}H100" />`:p}
`)}function y0(M,C,H,V){let L=p2(C.filter(({end:a})=>a>H),(a,m)=>a.value===m.value).map(a=>Z2({start:a[0]?.start??0,end:a.at(-1)?.end??0,value:a[0]?.value??0})),[r,e]=[U(L),v2(L)];if(!r||!e||r===e)return[];let t=(a,m)=>Math.abs(M.axis.x(a)-M.axis.x(m)),i=U(C.filter(a=>t(Z2(a).at,e.at)<w3))?.value??0,o=t(r.at,e.at)<3*w3&&M.y(i)-M.y(r.value)<25,A=(a,m,l)=>M.note({at:a,value:Math.max(m,0)},V(l));return[A(r.at,r.value,r.value),...o?[]:[A(e.at,i,e.value)]]}function w0({home:M,axis:C,format:H,t:V,now:L}){let r=j5(M).filter(({start:n,end:x})=>C.overlaps(n,x)),[e,t]=[v2(r),U(r)];if(!e||!t)return;let[i,o]=[Math.min(e.value,0),Math.max(t.value,0)],A=new _(C,i,o+(o-i)*x2/(1-x2)),a=n=>H.price(n,M.plan.currency),m=y0(A,r,L,a),l=p2(r,P3).flatMap(n=>n[0]?.isEstimated?[[C.x(n[0].start),C.x(n.at(-1)?.end??0)]]:[]);return{key:"price",icon:w5,color:"var(--energy-grid-consumption-color, #488fc2)",drawing:d`
${l.map(([n,x])=>d`<div class="estimate" style="left: ${n}%; right: ${100-x}%"></div>`)}
${b0(A,r,e.value,t.value)}
${m}
`,reading(n){let x=_2(r,n);return x&&`${a(x.value)}/kWh${x.isEstimated?` · ${V("estimated")}`:""}`}}}function B0({home:M,axis:C,format:H,now:V}){let L=H2(M,V,o=>o.solar_kw,P0(M.plan.solar_kw),.5);if(!l2(L)||!n2(L).some(({value:o})=>o>0))return;let r=m2(L,C),e=U(n2(r)),t=new _(C,0,(e?.value||1)/(1-x2)),i=o=>o===void 0?void 0:H.amount(o,"kW");return{key:"solar",icon:Q5,color:"var(--energy-solar-color, #ff9800)",drawing:d`${C1(t.curve(r,!0))} ${e?.value?t.note(e,i(e.value)??""):p}`,reading:o=>i(a1(L,o))}}function T0({home:M,axis:C,format:H,now:V,stateText:L}){let{plan:r}=M,e=H2(M,V,o=>o.battery_percent,r.battery?.percent,1);if(!l2(e))return;let t=X(r,r.battery?.percent).map((o,A)=>({...o,mode:r.battery?.mode[A]})),i=new _(C,0,112);return{key:"battery",icon:T5,color:"var(--energy-battery-out-color, #4db6ac)",drawing:C1(i.curve(m2(e,C),!0)),reading(o){let[A,a]=[a1(e,o),_2(t,o)?.mode];if(A!==void 0)return H.percent(A)+(a?` · ${L("battery_mode",a)}`:"")}}}function B3(M){let{layout:C,show_price:H,show_solar:V,show_battery:L}=M.options,r=C==="full";return[H&&w0(M),r&&V&&B0(M),r&&L&&T0(M)].flatMap(e=>e||[])}function T3({home:M,axis:C,format:H,now:V},{load:L}){let r=H2(M,V,f=>f.temperature_c[L.id],L.temperature_c,1,g0),e=m2(r,C);if(!l2(e))return;let t=f=>X(M.plan,f).filter(({start:P,end:G})=>C.overlaps(P,G)).map((P,G)=>G?P:{...P,start:C.start}),[i,o]=[H1(t(L.min_c)),H1(t(L.max_c))],A=[...n2(e),...i,...o].map(({value:f})=>f),[a,m]=[Math.min(...A),Math.max(...A)],l=Math.max(m-a,1),n=new _(C,a-l/12,a+l/(1-x2)),[x,c]=[v2(i)?.value,U(o)?.value],Z=x===void 0||c===void 0?"":H.band(x,c);return{drawing:d`
${C1([y`<path class="band" d=${n.line([...i,...[...o].reverse()])} />`,n.curve(e,!1)])}
${n.note({at:C.end,value:m},Z)}
`,reading(f){let P=a1(r,f);return P===void 0?void 0:`${a1({measured:r.measured,expected:[]},f)!==void 0?"":"≈ "}${H.temperature(P)}`}}}var x2,w3,g0,Z2,P3,P0,R3=v(()=>{"use strict";E();k();V2();z2();x2=.3,w3=6,g0=4,Z2=({start:M,end:C,value:H})=>({at:(M+C)/2,value:H});P3=(M,C)=>M.end===C.start&&M.isEstimated===C.isEstimated;P0=M=>M.map((C,H)=>[1,2,2,2,1].reduce((V,L,r)=>V+L*(M[H+r-2]??C)/8,0))});var R0,$,F3=v(()=>{"use strict";E();k();g1();t2();Y();R0=500,$=class extends h{constructor(){super(...arguments);this.isBusy=!1}render(){let{scene:H,lane:V}=this,L=r3(H,V);return d`
${N2(H,V).map(({label:r,icon:e,call:t})=>d`
<button class="button" aria-disabled=${this.isBusy||!H.mayAct} @click=${()=>this.send(t)}>
${O(e)}${r}
</button>
`)}
${L?this.deadlineChooser(L):p}
`}deadlineChooser(H){let{t:V,mayAct:L}=this.scene,r=this.chosen??H.current,e=t=>this.choose(H,Number(t.target.value));return d`
<label class="button" aria-disabled=${!L}>
${O(C2)}${V("finish_by")}${r?` ${H.label(r)}`:"…"}${O(F5)}
<select aria-label=${V("finish_by")} ?disabled=${!L} @change=${e}>
<option value="" disabled hidden></option>
${H.choices.map(t=>d`<option value=${t}>${H.label(t)}</option>`)}
</select>
</label>
`}updated(){let H=this.renderRoot.querySelector("select"),V=String(this.chosen??(Date.parse(this.lane.load.finish_by??"")||""));H&&H.value!==V&&(H.value=V)}choose(H,V){this.chosen=V,clearTimeout(this.timer),this.timer=setTimeout(async()=>{await T1(this.scene,H.call(V)),this.chosen===V&&(this.chosen=void 0)},R0)}async send(H){this.isBusy||!this.scene.mayAct||(this.isBusy=!0,await T1(this.scene,H),this.isBusy=!1)}};$.styles=[m1,g`
:host { display: flex; flex-wrap: wrap; gap: 8px; }
.button { flex: 1 1 auto; gap: 4px; padding: 0 10px 0 6px; white-space: nowrap; }
.button .icon:first-child { color: var(--color); }

.button .icon:last-of-type:not(:first-child) { margin: 0 -4px; color: var(--secondary-text-color); }
select { position: absolute; inset: 0; width: 100%; opacity: 0; font: inherit; cursor: pointer; }
option { background: var(--paper); color: var(--primary-text-color); }
`],u([w({attribute:!1})],$.prototype,"scene",2),u([w({attribute:!1})],$.prototype,"lane",2),u([b()],$.prototype,"isBusy",2),u([b()],$.prototype,"chosen",2),$=u([N("lowtide-controls")],$)});function D3(M,{load:C,runs:H,entities:V}){let{t:L,format:r,now:e,stateText:t,home:i}=M,[o,A]=[A1(H),L2(H,e)],a=L(o?"running":C.run?"on":"off"),m=t("reason",C.reason),l=[];if((!i.plan.automatic_control||p1(M,V.automatic_control)==="off")&&l.push(L("plan_only")),C.override_until&&C.reason==="manual")l.push(a,L("by_hand_until",{time:r.moment(Date.parse(C.override_until),e)}));else if(C.run&&C.kind==="appliance")l.push(C.reason==="cycle_running"?L("running"):m,o&&o.end>e&&L("until",{time:r.moment(o.end,e)}));else if(C.run||o)l.push(a,C.run&&m);else{let n=A&&L("starts",{time:r.moment(A.start,e)});l.push(!(n&&F0.includes(C.reason))&&m,n)}return l.filter(Boolean).join(" · ")}function E3({t:M,format:C,now:H,home:V,stateText:L},r){let e=r.cost===null?[]:[C.money(r.cost,V.plan.currency)],t=[C.duration(r.end-r.start),C.amount(r.energyKwh,"kWh"),...e];return[`${C.moment(r.start,H)} – ${C.moment(r.end,r.start)}`,t.join(" · "),r.reason?L("reason",r.reason):M("by_itself"),...r.isEstimated?[M("price_estimated")]:[]]}function _3(M,C){let[H,...V]=E3(M,C),L=(M.axis.x(C.start)+M.axis.x(C.end))/2;return d`
<div class="tooltip" role="tooltip" style="left: ${L}%; transform: translateX(-${L}%)">
<div><strong>${H}</strong><span class="secondary">${M.t(C.stage)}</span></div>
${V.map((r,e)=>d`<div class=${e?"secondary":""}>${r}</div>`)}
</div>
`}function D0({axis:M,now:C},H,V){let L=new o1(Math.max(H.start,M.start),C,Math.min(Math.max(H.end,H.start+1),M.end)),r=new _(L,0,V),e=H.stage==="planned"?0:H.end<=C?100:L.x(C);return C1(y`
<path class="power" d=${r.area(H1(H.powerKw))} />
<rect class="ran" width=${e} height="100" />
`)}function E0(M){let C=[...M.currentTarget.querySelectorAll(".run")],H=C.indexOf(M.target),L={ArrowLeft:H-1,ArrowRight:H+1,Home:0,End:C.length-1}[M.key];L!==void 0&&(M.preventDefault(),C[L]?.focus())}function $3(M,C,H,V){let{axis:L,now:r,t:e,format:t}=M,i=K2(M,C),o=U(i.flatMap(x=>x.powerKw))?.value||1,A=H??i.find(x=>x.stage!=="past")??i.at(-1),a=Date.parse(C.load.finish_by??""),m=({stage:x,start:c,end:Z})=>x==="past"||Z>=L.end?`right: ${100-L.x(Z)}%`:`left: ${L.x(c)}%`,l=x=>d`
<button
class="run ${x.stage} ${x===H?"selected":""}"
style="${m(x)}; width: ${L.x(x.end)-L.x(x.start)}%"
tabindex=${x===A?0:-1}
aria-label=${[e(x.stage),...E3(M,x)].join(", ")}
@focus=${()=>V(x)}

>${D0(M,x,o)}</button>
`,n=()=>d`
<span class="deadline" style="right: ${100-L.x(a)}%" title="${e("finish_by")} ${t.moment(a,r)}">
${O(C2)}
</span>
`;return d`
<div class="track" role="group" aria-label=${C.load.name} @keydown=${E0}>
${C.load.kind==="appliance"&&!C.load.run&&a>r&&a<L.end?n():p}
${d2(i,x=>x.key,l)}
</div>
`}var F0,K2,N3=v(()=>{"use strict";E();k();Q2();E2();P1();B1();Y();z2();F0=["waiting_for_better_time","not_needed"];K2=({axis:M},{runs:C})=>C.filter(({start:H,end:V})=>M.overlaps(H,V))});var s2,W3,I3=v(()=>{"use strict";k();s2=250,W3=g`
:host {
--faint: color-mix(in srgb, var(--primary-text-color) 6%, transparent);
--hatch: repeating-linear-gradient(135deg, var(--divider-color) 0 1px, transparent 1px 6px);
}
.head { display: flex; align-items: center; gap: 10px; width: 100%; min-width: 0; border-radius: var(--radius); }
.head > .icon { color: var(--secondary-text-color); transition: transform 0.18s; }
.head[aria-expanded="true"] > .icon { transform: rotate(180deg); }
.badge {
display: grid;
flex: none;
place-items: center;
width: 36px;
height: 36px;
border-radius: 50%;
background: color-mix(in srgb, currentColor 20%, transparent);
color: var(--state-inactive-color, #9e9e9e);
transition: color 0.18s;
}
.badge.active { color: var(--color); }
.badge .icon { width: 22px; height: 22px; }
.words { display: flex; flex: 1; flex-direction: column; min-width: 0; }
.title { display: flex; align-items: baseline; justify-content: space-between; gap: 8px; }
.name { font-weight: var(--strong); }
.temperature, .reading { white-space: nowrap; font-variant-numeric: tabular-nums; }
.reading { overflow: hidden; text-overflow: ellipsis; }
lowtide-controls { margin: 8px 0 4px; }

.axis, .plot { position: relative; direction: ltr; user-select: none; -webkit-user-select: none; }
.axis { height: 20px; border-radius: 10px; color: var(--secondary-text-color); font-size: 11px; line-height: 20px; }
.axis > * { position: absolute; white-space: nowrap; }
.axis span { transform: translateX(-50%); }
.axis .day { color: var(--primary-text-color); font-weight: var(--strong); }
.axis b { border-radius: 10px; font-weight: var(--strong); text-align: center; }
.axis .now { background: var(--primary-color); color: var(--text-primary-color, #fff); }
.axis .cursor { background: var(--primary-text-color); color: var(--paper); }

.plot { display: flex; flex-direction: column; justify-content: center; gap: 3px; touch-action: pan-y pinch-zoom; }
.rule { position: absolute; top: 0; bottom: 0; width: 1px; background: var(--faint); pointer-events: none; }
.rule.midnight { background: var(--divider-color); }
.rule.now { width: 2px; margin-left: -1px; background: var(--primary-color); }
.rule.cursor { background: var(--primary-text-color); opacity: 0.6; }

.chart { position: relative; height: 52px; container-type: inline-size; }
.load .chart { height: 60px; }
.price .chart { height: 72px; }
.battery .chart { height: 40px; }
.canvas { position: absolute; inset: 0; width: 100%; height: 100%; overflow: visible; }
.line { fill: none; stroke-width: 2; stroke-linejoin: round; vector-effect: non-scaling-stroke; }
.line.measured, .line.expected { stroke: var(--color); }
.area.measured, .area.expected, .band { fill: var(--color); }
.line:not(.measured) { stroke-width: 1.5; }
.load .line.expected, .line.estimated { stroke-dasharray: 4 2; }
.area.measured, .area.published { opacity: 0.32; }
.area.expected { opacity: 0.16; }
.area.estimated { opacity: 0.12; }
.band { opacity: 0.1; }
.zero { stroke: var(--divider-color); vector-effect: non-scaling-stroke; }
.estimate { position: absolute; top: 0; bottom: 0; background: var(--hatch); opacity: 0.55; }
.note {
position: absolute;
z-index: 1;
color: var(--secondary-text-color);
font-size: 11px;
line-height: 16px;
white-space: nowrap;
text-shadow: 0 0 2px var(--paper), 0 0 3px var(--paper), 0 0 4px var(--paper);
transform: translate(var(--shift), -100%);
pointer-events: none;
}

.track { position: relative; height: 22px; border-radius: 6px; background: var(--wash); }
.chart + .track { height: 14px; border-radius: 4px; }
.run {
position: absolute;
top: 0;
bottom: 0;
min-width: 3px;
overflow: hidden;
border-radius: min(4px, 30%) / 4px;
background: color-mix(in srgb, var(--color) 36%, transparent);
}
.run.selected { outline: 2px solid var(--primary-text-color); outline-offset: 1px; z-index: 1; }
.power { fill: var(--color); opacity: 0.4; }
.ran { fill: var(--color); }
.deadline { position: absolute; top: 3px; margin-right: -13px; color: var(--secondary-text-color); }
.deadline .icon { display: block; width: 16px; height: 16px; }
.tooltip {
position: absolute;
bottom: calc(50% + 18px);
z-index: 2;
width: max-content;
max-width: 100%;
padding: 8px 12px;
border: 1px solid var(--divider-color);
border-radius: var(--ha-border-radius-md, 8px);
background: var(--paper);
box-shadow: 0 4px 12px var(--shadow-color, #0003);
pointer-events: none;
}
.chart ~ .tooltip { bottom: 28px; }
.tooltip :first-child { display: flex; align-items: baseline; justify-content: space-between; gap: 16px; }
.tooltip strong { font-weight: var(--strong); }

.legend { display: flex; flex-wrap: wrap; justify-content: center; gap: 2px 10px; margin-top: 10px; font-size: 11px; }
.legend span { display: flex; align-items: center; gap: 4px; }
.legend i { width: 14px; height: 10px; border-radius: 3px; }
.key-past, .key-planned, .key-band { background: currentColor; }
.key-planned { opacity: 0.5; }
.key-band { opacity: 0.18; }
.key-estimated { border: 1px solid var(--divider-color); background: var(--hatch), var(--hatch); }
.legend .key-measured, .legend .key-predicted { height: 0; border-top: 2px solid; border-radius: 0; }
.legend .key-predicted { border-top-style: dashed; }

.wide .row { display: grid; grid-template-columns: ${s2}px minmax(0, 1fr); border-top: 1px solid var(--faint); }
.wide .axis + .row { border-top: 0; }
.wide .axis, .wide lowtide-controls { margin-inline-start: ${s2}px; }
.wide .head { gap: 10px; padding: 6px 0; padding-inline-end: 8px; }
.wide .plot { padding: 2px 0 6px; }
.wide .plot:not(:has(.chart)) { padding: 6px 0; }
.wide .rule { top: -1px; }
.wide .load .head:not([aria-expanded]) { padding-inline-end: 38px; }
.wide lowtide-controls { grid-column: 1 / -1; margin-top: 2px; margin-bottom: 10px; }

.narrow .row { margin-top: 6px; }
.narrow .load { margin-top: 10px; }
.narrow .load:not(:has(.chart)) .head { margin-bottom: 6px; }
.narrow .row + .axis { margin-top: 6px; }
.narrow .row:not(.load) .head { gap: 6px; }
.narrow .row:not(.load) .badge { width: 20px; height: 24px; background: none; }
.narrow .row:not(.load) .badge .icon { width: 18px; height: 18px; }
.narrow .row:not(.load) .words { flex-direction: row; align-items: baseline; justify-content: space-between; gap: 8px; }
.narrow .reading { color: inherit; font-size: inherit; }

.compact .axis { margin-top: 10px; }
.compact .price .chart { height: 56px; }
.compact .plot:not(:has(.chart)) { padding-top: 6px; }
.compact lowtide-controls { margin: 12px 0 0; }
`});var _0,$0,U3,v1,T,G3=v(()=>{"use strict";E();k();g1();Q2();t2();R1();P1();B();Y();R3();F3();N3();I3();_0=640,$0=14,U3=6,v1=15*6e4,T=class extends h{constructor(){super(...arguments);this.widthPx=400;this.charts=[];this.temperatures=new Map;this.ticks=[];this.resizes=new ResizeObserver(([H])=>{requestAnimationFrame(()=>{this.widthPx=H?.contentRect.width||this.widthPx})});this.onPressAnywhere=H=>{let V=L=>L instanceof Element&&L.matches(".plot")&&this.renderRoot.contains(L);H.composedPath().some(V)||this.clear()}}connectedCallback(){super.connectedCallback(),this.resizes.observe(this),window.addEventListener("pointerdown",this.onPressAnywhere)}disconnectedCallback(){super.disconnectedCallback(),this.resizes.disconnect(),window.removeEventListener("pointerdown",this.onPressAnywhere)}get isCompact(){return this.scene.options.layout==="compact"}get isWide(){return this.widthPx>=_0&&!this.isCompact}get plotPx(){return this.widthPx-(this.isWide?s2:0)}willUpdate(H){let{scene:V}=this;!H.has("scene")&&!H.has("widthPx")||(this.charts=B3(V),this.temperatures=new Map(V.lanes.map(L=>[L,T3(V,L)])),this.ticks=V.axis.ticks(V.format,this.plotPx))}render(){let{lanes:H}=this.scene;if(!H.length&&!this.charts.length)return p;let V=e=>["Escape","Tab"].includes(e.key)&&this.clear(),L=()=>d`
${this.axisRow(!0)} ${this.charts.map(e=>this.chartRow(e))}
${d2(H,e=>e.load.id,e=>this.laneRow(e))}
${H.length&&!this.isWide?this.axisRow(!1):p} ${H.length?this.legend():p}
`,r=this.isCompact?"compact":this.isWide?"wide":"narrow";return d`<div class=${r} @keydown=${V}>${this.isCompact&&H[0]?this.compact(H[0]):L()}</div>`}compact(H){let[V]=this.charts;return d`
<div class="row load" style="--color: ${H.color}">
${this.head(H)}
${this.axisRow(!0)}
${V?d`<div class="price">${this.plot(d`<div class="chart">${V.drawing}</div>`)}</div>`:p}
${this.lanePlot(H)} ${W2(this.scene,H)?this.controls(H):p}
</div>
`}chartRow({key:H,icon:V,color:L,drawing:r,reading:e}){return d`
<div class="row ${H}" style="--color: ${L}">
<div class="head">
<span class="badge active">${O(V)}</span>
<span class="words">
<span class="name">${this.scene.t(H)}</span>
<span class="secondary reading">${e(this.cursor??this.scene.now)??"–"}</span>
</span>
</div>
${this.plot(d`<div class="chart">${r}</div>`)}
</div>
`}laneRow(H){let V=this.openLoad===H.load.id,L=W2(this.scene,H),r=()=>{this.openLoad=V?void 0:H.load.id};return d`
<div class="row load" style="--color: ${H.color}">
${this.head(H,L?{isOpen:V,toggle:r}:void 0)}
${this.lanePlot(H)}
${V&&L?this.controls(H):p}
</div>
`}controls(H){return d`<lowtide-controls .scene=${this.scene} .lane=${H}></lowtide-controls>`}head(H,V){let{scene:L}=this,r=H.entities.run,e=V?.toggle??(()=>r&&J(this,"hass-more-info",{entityId:r})),t=this.temperatures.get(H)?.reading(this.cursor??L.now);return d`
<button class="head" aria-expanded=${V?.isOpen??p} @click=${e}>
<span class="badge ${H.load.run||A1(H.runs)?"active":""}">${O(H.icon)}</span>
<span class="words">
<span class="title">
<span class="name clipped" title=${H.load.name}>${H.load.name}</span>
${t?d`<span class="temperature">${t}</span>`:p}
</span>
<span class="secondary status">${D3(L,H)}</span>
</span>
${V?O(P5):p}
</button>
`}lanePlot(H){let{scene:V,selected:L}=this,r=this.temperatures.get(H),e=L?.load===H.load.id?H.runs.find(({key:i})=>i===L.run):void 0,t=d`
${r?d`<div class="chart">${r.drawing}</div>`:p}
${$3(V,H,e,i=>this.select(H,i))} ${e?_3(V,e):p}
`;return this.plot(t,H)}plot(H,V){let{axis:L,now:r}=this.scene,e=(i,o)=>d`<i class="rule ${i}" style="left: ${L.x(o)}%"></i>`,t=i=>this.pointAt(i,V);return d`
<div class="plot" @pointerdown=${t} @pointermove=${t} @pointerleave=${this.onLeave} @pointercancel=${this.clear}>
${this.ticks.map(({at:i,isMidnight:o})=>e(o?"midnight":"",i))} ${H} ${e("now",r)}
${this.cursor?e("cursor",this.cursor):p}
</div>
`}axisRow(H){let{axis:V,now:L,t:r,format:e}=this.scene,t=this.cursor??L,i=this.cursor?e.moment(t,L):r("now"),o=this.isCompact&&this.cursor?this.charts[0]?.reading(t):void 0,A=o?`${i} · ${o}`:i,a=14+U3*A.length,m=Z=>V.x(Z)*this.plotPx/100,l=Math.max(Math.min(m(t)-a/2,this.plotPx-a),0),n=Z=>{let f=U3*Z.label.length/2+2,[P,G]=[m(Z.at)-f,m(Z.at)+f];return P>=0&&G<=this.plotPx&&(G<l||P>l+a)},x=d`
${this.ticks.filter(n).map(Z=>d`<span class=${Z.isMidnight?"day":""} style="left: ${V.x(Z.at)}%">${Z.label}</span>`)}
<b class=${this.cursor?"cursor":"now"} style="left: ${l}px; width: ${a}px">${A}</b>
`;if(!H)return d`<div class="axis" aria-hidden="true">${x}</div>`;let c=[...this.charts.map(Z=>[r(Z.key),Z.reading(t)]),...[...this.temperatures].map(([Z,f])=>[Z.load.name,f?.reading(t)])];return d`
<div
class="axis"
role="slider"
tabindex="0"
aria-label=${r("time_axis")}
aria-valuemin=${Math.round((V.start-L)/6e4)}
aria-valuemax=${Math.round((V.end-L)/6e4)}
aria-valuenow=${Math.round((t-L)/6e4)}
aria-valuetext=${[i,...c.filter(([,Z])=>Z).map(Z=>Z.join(" "))].join(", ")}
@keydown=${this.onAxisKey}

>${x}</div>
`}legend(){let{t:H,home:V,axis:L,options:r}=this.scene,{start:e,price_estimated:t}=V.plan,i=[...this.temperatures.values()].some(Boolean),o=r.show_price&&Date.parse(e[t.indexOf(!0)]??"")<L.end;return d`
<div class="legend secondary" aria-hidden="true">
${["past","planned",i&&"measured",i&&"predicted",i&&"band",o&&"estimated"].map(a=>a?d`<span><i class="key-${a}"></i>${H(a)}</span>`:p)}
</div>
`}select(H,V){this.selected={load:H.load.id,run:V.key}}clear(){this.cursor=this.selected=void 0}pointAt(H,V){let{axis:L}=this.scene,r=H.currentTarget.getBoundingClientRect(),e=L.instantAt((H.clientX-r.left)/r.width);this.cursor=this.onGrid(e);let t=({start:A,end:a})=>Math.max(A-e,e-a,0),[i]=V?K2(this.scene,V).sort((A,a)=>t(A)-t(a)):[],o=i&&t(i)/(L.end-L.start)*r.width<=$0;V&&o?this.select(V,i):this.selected=void 0}onGrid(H){let{start:V,end:L}=this.scene.axis,[r,e]=[Math.ceil(V/v1),Math.ceil(L/v1)-1];return Math.min(Math.max(Math.round(H/v1),r),e)*v1}onLeave(H){H.pointerType!=="touch"&&this.clear()}onAxisKey(H){let{now:V,axis:L}=this.scene,r=this.cursor??V,t={ArrowLeft:r-v1,ArrowRight:r+v1,ArrowDown:r-36e5,ArrowUp:r+36e5,Home:L.start,End:L.end}[H.key];t!==void 0&&(H.preventDefault(),this.cursor=this.onGrid(t))}};T.styles=[m1,W3],u([w({attribute:!1})],T.prototype,"scene",2),u([b()],T.prototype,"widthPx",2),u([b()],T.prototype,"cursor",2),u([b()],T.prototype,"selected",2),u([b()],T.prototype,"openLoad",2),T=u([N("lowtide-timeline")],T)});var N0,V1,Q3=v(()=>{"use strict";k();g1();y1();z1();T2();k5();B1();d1();i3();Y();n3();s3();G3();N0=3e4,V1=class extends h{constructor(){super(...arguments);this.isDue=!1;this.redraw=()=>{this.isDue=!0,this.requestUpdate()};this.watcher=new t1(this,this.redraw);this.entityIds=[]}static getConfigElement(){return document.createElement("lowtide-card-editor")}static getStubConfig(){return{}}setConfig(H){this.options=q1(H)}getCardSize(){return this.options?.layout==="compact"?5:12}getGridOptions(){return{columns:this.options?.layout==="compact"?12:"full",min_columns:9,rows:"auto"}}connectedCallback(){super.connectedCallback(),this.timer=setInterval(this.redraw,N0)}disconnectedCallback(){super.disconnectedCallback(),clearInterval(this.timer)}shouldUpdate(H){let[V,L]=[H.get("hass"),this.hass];return!V||!L||H.size>1||this.isDue?!0:["connected","locale","config","localize"].some(e=>V[e]!==L[e])||this.entityIds.some(e=>V.states[e]!==L.states[e])}willUpdate(H){let[V,L]=[H.get("hass"),this.hass];this.isDue=!1,L&&H.has("hass")&&(V?.locale!==L.locale||V.config!==L.config)&&(this.format=new J1(L),L.loadBackendTranslation("entity","lowtide").catch(()=>{}))}render(){let{hass:H,options:V,format:L}=this;return!H||!V||!L?p:d`
<ha-card .header=${V.title}>
<div class="content ${V.title?"titled":""}">${this.content(H,V,L)}</div>
</ha-card>
`}content(H,V,L){let{feed:r}=this.watcher,e={t:W(H.locale.language),isAdmin:H.user?.is_admin??!1},t=H.connected&&H.config.state==="RUNNING",i=r?.error?.code==="unknown_command";if(r?.error&&t)return i?U2(e,!1):p3(e,r.error.message,()=>r.subscribe());if(!r?.homes)return G2(e,V);let o=X1(r.homes,V);if(!o)return U2(e,r.homes.length>0);if(o.state==="failed"||o.state==="disabled")return d3(e,o);if(!e1(o))return G2(e,V);let A=M3(H,V,o,L,Date.now());this.entityIds=Object.values(o.entities).flatMap(m=>Object.values(m));let a=!H.connected||i;return d`
${e3(A,a)} ${this.plan(a?{...A,mayAct:!1}:A)}
${o.plan.loads.length?p:A3(e)}
`}plan(H){let{options:V,lanes:L}=H,r=V.layout==="compact";return r&&!L.length?p:d`
${V.show_summary&&!r&&L.length?x3(H):p}
<lowtide-timeline .scene=${H}></lowtide-timeline>
`}};V1.styles=[m1,t3,m3,Z3],u([w({attribute:!1})],V1.prototype,"hass",2),u([b()],V1.prototype,"options",2),V1=u([N("lowtide-card")],V1)});function W0(M,C){return!M||!e1(M)?[]:M.plan.loads.flatMap(H=>{let V=M.entities[H.id]??{},L=C.loads?.find(r=>k1(M,r)===H)??V.run??Object.values(V)[0];return L?[{value:L,label:H.name}]:[]})}function I0(M,C,H,V){let L=M.layout==="compact",r=(A,a={})=>({select:{options:A,mode:"dropdown",...a}}),e=["full","compact"].map(A=>({value:A,label:V(`option_${A}`)})),t=C.map(({id:A,name:a})=>({value:A,label:a})),i=j1.map(A=>({name:A,default:K1[A],selector:{number:{...b1[A],mode:"box"}}})),o=(L?["show_price"]:B2).map(A=>({name:A,selector:{boolean:{}}}));return[{name:"layout",required:!0,selector:r(e,{mode:"box",box_max_columns:2})},{name:"title",selector:{text:{}}},...C.length>1||M.config_entry_id?[{name:"config_entry_id",selector:r(t)}]:[],L?{name:"load",required:!0,selector:r(H)}:{name:"loads",selector:r(H,{multiple:!0,reorder:!0})},{name:"",type:"grid",schema:i},...o]}var x1,z3=v(()=>{"use strict";k();g1();y1();z1();T2();R1();d1();x1=class extends h{constructor(){super(...arguments);this.watcher=new t1(this,()=>this.requestUpdate())}setConfig(H){this.options=q1(H),this.config=H}render(){let{hass:H,options:V}=this;if(!H||!V)return p;let L=W(H.locale.language),r=this.watcher.feed?.homes??[],e=X1(r,V),t=W0(e,V),i={hours_ahead:this.config?.hours_ahead,hours_back:this.config?.hours_back},o={...V,...i,load:V.loads?.[0]??t[0]?.value},A=a=>r2(a)?L(a):void 0;return d`
<ha-form
.hass=${H}
.data=${o}
.schema=${I0(V,r,t,L)}
.computeLabel=${({name:a})=>A(`option_${a}`)}
.computeHelper=${({name:a})=>A(`option_${a}_hint`)}
@value-changed=${this.onChange}
></ha-form>
`}onChange(H){H.stopPropagation();let{load:V,...L}=H.detail.value,r=this.options;if(L.config_entry_id!==r?.config_entry_id?L.loads=[]:L.layout==="compact"?L.loads=V?[V]:[]:r?.layout==="compact"&&(L.loads=[]),j1.some(o=>L[o]<b1[o].min||L[o]>b1[o].max))return;let e=K1,t=([o,A])=>A!=null&&`${A}`!=""&&A!==e[o],i={type:L.type,...Object.fromEntries(Object.entries(L).filter(t))};J(this,"config-changed",{config:i})}};u([w({attribute:!1})],x1.prototype,"hass",2),u([b()],x1.prototype,"options",2),x1=u([N("lowtide-card-editor")],x1)});var G0={};function U0(M,C){let H=M.entities[C];if(H?.platform!=="lowtide")return null;let V=Object.values(M.entities).find(L=>L.device_id===H.device_id&&L.platform==="lowtide"&&L.translation_key==="run");return{config:V?{type:P2,layout:"compact",loads:[V.entity_id]}:{type:P2}}}var K3,j3=v(()=>{"use strict";Q3();z3();y1();d1();K3=window;K3.customCards??=[];K3.customCards.push({type:"lowtide-card",name:"Lowtide",preview:!0,getEntitySuggestion:U0,get description(){return W(document.documentElement.lang)("description")}})});customElements.whenDefined("home-assistant").then(async()=>{customElements.get("lowtide-card")||await Promise.resolve().then(()=>(j3(),G0))});
